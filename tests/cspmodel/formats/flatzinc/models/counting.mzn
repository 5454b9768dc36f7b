include "count_fn.mzn";
include "nvalue_fn.mzn";
include "global_cardinality.mzn";
include "among_fn.mzn";

array[1..4] of var 0..3: x; var 0..2: v; array[1..2] of var 0..4: counts;
constraint count(x, v) = 2 /\ nvalue(x) >= 3 /\ global_cardinality(x, [1, 3], counts);
constraint among(x, {0, 1}) >= 2;
solve satisfy;
