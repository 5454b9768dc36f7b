include "cspmodel.mzn";

predicate fzn_value_precede_chain_int(array[int] of int: T, array[int] of var int: X) =
  cspmodel_value_precede(T, X);
