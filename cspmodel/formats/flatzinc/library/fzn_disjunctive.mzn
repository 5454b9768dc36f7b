include "cspmodel.mzn";

predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
  cspmodel_no_overlap(s, d, [true | i in index_set(s)]);
