include "cspmodel.mzn";

predicate fzn_seq_precede_chain_int(array[int] of var int: X) =
  length(X) = 0 \/ (
    forall(v in X)(v <= length(X)) /\
    cspmodel_value_precede([v | v in 1..min(length(X), ub_array(X))], X)
  );
