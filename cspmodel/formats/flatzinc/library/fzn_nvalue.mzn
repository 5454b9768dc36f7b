include "cspmodel.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: x) =
  cspmodel_nvalues(x, n);
