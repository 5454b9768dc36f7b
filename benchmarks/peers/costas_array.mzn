include "all_different_int.mzn";
int: n;
array[1..n] of var 0..n-1: dot;
constraint all_different_int(dot);
constraint forall(gap in 1..n-2)(all_different_int(r in 1..n-gap)(dot[r + gap] - dot[r]));
solve :: int_search(dot, input_order, indomain_min) satisfy;
