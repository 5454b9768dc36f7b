include "alldifferent.mzn";
int: n;
array[1..n] of var 0..n-1: queen;
constraint alldifferent(queen);
constraint alldifferent(r in 1..n)(queen[r] + r);
constraint alldifferent(r in 1..n)(queen[r] - r);
solve :: int_search(queen, first_fail, indomain_median) satisfy;
