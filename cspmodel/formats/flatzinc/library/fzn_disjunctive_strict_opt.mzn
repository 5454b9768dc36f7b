include "cspmodel.mzn";

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  cspmodel_no_overlap([deopt(t) | t in s], d, [occurs(t) | t in s]) /\
  % Here a task of no length may not lie inside another.
  forall(i in index_set(s) where lb(d[i]) <= 0, j in index_set(s) where i != j)(
    absent(s[i]) \/ absent(s[j]) \/
    deopt(s[i]) + d[i] <= deopt(s[j]) \/ deopt(s[j]) + d[j] <= deopt(s[i])
  );
