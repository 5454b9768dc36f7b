include "cspmodel.mzn";

predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  cspmodel_no_overlap(s, d, [true | i in index_set(s)]) /\
  % Here a task of no length may not lie inside another.
  forall(i in index_set(s) where lb(d[i]) <= 0, j in index_set(s) where i != j)(
    s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]
  );
