array[1..6] of int: weight = [5, 4, 6, 3, 7, 2];
array[1..6] of int: worth = [10, 7, 13, 4, 15, 3];
array[1..6] of var 0..2: taken;
var 0..41: profit = sum(i in 1..6)(worth[i] * taken[i]);
constraint sum(i in 1..6)(weight[i] * taken[i]) <= 21;
solve maximize profit;
