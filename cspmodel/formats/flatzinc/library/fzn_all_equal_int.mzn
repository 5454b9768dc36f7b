include "cspmodel.mzn";

predicate fzn_all_equal_int(array[int] of var int: x) =
  cspmodel_all_equal(x);
