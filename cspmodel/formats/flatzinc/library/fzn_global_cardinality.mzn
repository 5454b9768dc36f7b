include "cspmodel.mzn";

predicate fzn_global_cardinality(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts
) =
  cspmodel_global_cardinality(x, cover, counts);
