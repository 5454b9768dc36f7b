include "disjunctive.mzn";
include "disjunctive_strict.mzn";

array[1..3] of var 0..2: s; array[1..3] of var -1..2: d; var 0..2: t;
constraint disjunctive(s, d) /\ disjunctive_strict([s[1], t], [d[1], 2]) /\ sum(d) = 3;
solve satisfy;
