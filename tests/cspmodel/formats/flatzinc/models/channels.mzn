include "inverse.mzn";

array[0..3] of var 0..9: f; array[5..8] of var -1..4: g;
constraint inverse(f, g) /\ f[0] != 6;
solve satisfy;
