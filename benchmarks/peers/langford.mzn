include "all_different_int.mzn";
int: n;
array[1..n] of var 0..2*n-1: first;
constraint forall(k in 1..n)(first[k] + k + 1 < 2 * n);
constraint all_different_int(first ++ [first[k] + k + 1 | k in 1..n]) :: domain;
solve :: int_search(first, first_fail, indomain_min) satisfy;
