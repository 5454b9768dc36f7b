include "cspmodel.mzn";

predicate fzn_circuit(array[int] of var int: x) =
  % MiniZinc lets no node be its own successor, even when it is the only one.
  length(x) != 1 /\ cspmodel_circuit(x, cspmodel_first(index_set(x)));
