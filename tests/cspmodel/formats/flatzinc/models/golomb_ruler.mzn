include "all_different.mzn";

array[1..5] of var 0..25: mark;
constraint mark[1] = 0 /\ forall(i in 1..4)(mark[i] < mark[i + 1]);
constraint all_different([mark[j] - mark[i] | i, j in 1..5 where i < j]);
solve :: warm_start(mark, [0, 1, 3, 7, 15]) :: int_search(mark, input_order, indomain_min)
  minimize mark[5];
