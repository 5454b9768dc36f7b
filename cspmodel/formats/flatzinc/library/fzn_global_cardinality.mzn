include "cspmodel.mzn";

predicate fzn_global_cardinality(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts
) =
  cspmodel_global_cardinality(x, cover, counts) /\
  % MiniZinc limits the total even where a value is listed twice.
  (card(array2set(cover)) = length(cover) \/ sum(counts) <= length(x));
