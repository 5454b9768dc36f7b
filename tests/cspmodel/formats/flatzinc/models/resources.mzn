include "cumulative.mzn";

array[1..3] of var 0..2: s; var 0..2: d; var 0..2: r; var 2..3: capacity;
constraint cumulative(s, [2, d, 1], [2, 1, r], capacity) /\ s[1] = 1;
solve satisfy;
