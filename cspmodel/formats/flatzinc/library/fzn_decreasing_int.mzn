include "cspmodel.mzn";

predicate fzn_decreasing_int(array[int] of var int: x) =
  cspmodel_increasing(reverse(x), false);
