include "cspmodel.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  cspmodel_inverse(f, cspmodel_first(index_set(f)), invf, cspmodel_first(index_set(invf)));
