include "disjunctive_opt.mzn";
include "cumulative_opt.mzn";

array[1..3] of var opt 0..2: s; var 0..1: d;
constraint disjunctive([s[1], s[2]], [2, 1]) /\ disjunctive([s[2], s[3]], [2, d]);
constraint cumulative(s, [2, 3, 2], [1, 1, 2], 3);
solve satisfy;
