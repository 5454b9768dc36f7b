include "cspmodel.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
  cspmodel_no_overlap([deopt(t) | t in s], d, [occurs(t) | t in s]);
