include "cspmodel.mzn";

predicate fzn_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b
) =
  cspmodel_cumulative(s, d, r, b, [true | i in index_set(s)]);
