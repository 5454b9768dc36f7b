include "circuit.mzn";
include "subcircuit.mzn";

array[2..5] of var 0..6: x; array[-1..1] of var -2..2: y;
constraint circuit(x) /\ subcircuit(y);
solve satisfy;
