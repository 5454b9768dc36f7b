include "cspmodel.mzn";

predicate fzn_connected(
  array[int] of int: from, array[int] of int: to,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  % An edge that may be left out becomes a node between its two ends.
  let {
    int: n = length(ns);
    int: first_node = cspmodel_first(index_set(ns));
    int: first_edge = cspmodel_first(index_set(es));
  } in
  exists(ns) /\
  forall(e in index_set(es))(es[e] -> ns[from[e]] /\ ns[to[e]]) /\
  cspmodel_connected(ns ++ es, [
    [end - first_node, n + e - first_edge][k]
    | e in index_set(es), end in [from[e], to[e]], k in 1..2
  ]);
