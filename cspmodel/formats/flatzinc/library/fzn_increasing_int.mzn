include "cspmodel.mzn";

predicate fzn_increasing_int(array[int] of var int: x) =
  cspmodel_increasing(x, false);
