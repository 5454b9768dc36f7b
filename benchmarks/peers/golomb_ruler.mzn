include "all_different_int.mzn";
int: marks;
array[1..marks] of var 0..marks*marks: mark;
constraint mark[1] = 0;
constraint forall(k in 2..marks)(mark[k - 1] < mark[k]);
constraint all_different_int(a, b in 1..marks where a < b)(mark[b] - mark[a]) :: bounds;
solve :: int_search(mark, input_order, indomain_min) minimize mark[marks];
