include "disjunctive.mzn";

array[1..4] of int: length = [3, 2, 4, 1];
array[1..4] of var 0..20: start;
constraint disjunctive(start, length) /\ start[2] >= start[3] + 6;
solve minimize max(i in 1..4)(start[i] + length[i]) * 2 + start[4] div 3;
