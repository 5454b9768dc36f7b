include "cspmodel.mzn";

predicate fzn_all_different_int(array[int] of var int: x) =
  cspmodel_all_different(x);
