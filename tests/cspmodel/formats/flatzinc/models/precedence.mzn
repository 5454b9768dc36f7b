include "value_precede.mzn";
include "value_precede_chain.mzn";
include "seq_precede_chain.mzn";

array[1..4] of var 0..3: x; array[1..2] of var -1..3: y;
constraint value_precede_chain([2, 0, 3], x) /\ value_precede(1, 3, x) /\ x[1] = 2 /\ x[4] > 1;
constraint seq_precede_chain(y);
solve satisfy;
