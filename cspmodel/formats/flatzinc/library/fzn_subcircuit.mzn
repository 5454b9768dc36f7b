include "cspmodel.mzn";

predicate fzn_subcircuit(array[int] of var int: x) =
  cspmodel_subcircuit(x, cspmodel_first(index_set(x)));
