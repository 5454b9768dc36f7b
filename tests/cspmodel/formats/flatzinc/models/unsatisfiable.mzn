include "all_different.mzn";

array[1..4] of var 1..3: x;
constraint all_different(x);
solve satisfy;
