include "all_different.mzn";
include "alldifferent_except_0.mzn";
include "alldifferent_except.mzn";
include "all_equal.mzn";

array[0..3] of var 0..3: x; var bool: p;
constraint alldifferent_except_0(x) /\ alldifferent_except([x[0] + 1, x[1], x[2]], {0, 3});
constraint all_different([x[0] + x[1], x[2], x[3] - 1]) \/ all_equal([x[1], x[2], x[3]]);
constraint all_equal([x[0] div 2, x[1] div 2, x[3] mod 2]);
constraint p <-> all_different(x);
solve satisfy;
