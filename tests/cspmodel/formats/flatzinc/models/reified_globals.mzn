include "all_different.mzn";
include "inverse.mzn";
include "lex_less.mzn";
include "global_cardinality.mzn";
include "disjunctive.mzn";
include "cumulative.mzn";

array[1..3] of var 1..3: x; array[1..5] of var bool: p;
constraint p = [
  inverse(x, x), lex_less(x, [2, 2, 1]), global_cardinality(x, [1, 2], [1, 2]),
  disjunctive(x, [1, 0, 2]), cumulative(x, [2, 2, 1], [1, 2, 1], 3)
];
solve satisfy;
