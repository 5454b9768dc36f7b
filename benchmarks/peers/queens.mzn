include "all_different_int.mzn";
int: n;
array[1..n] of var 0..n-1: queen;
constraint all_different_int(queen);
constraint all_different_int(r in 1..n)(queen[r] + r);
constraint all_different_int(r in 1..n)(queen[r] - r);
solve :: int_search(queen, first_fail, indomain_median) satisfy;
