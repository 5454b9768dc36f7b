include "cspmodel.mzn";

predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) =
  let { set of int: solid = {i | i in index_set(x) where lb(dx[i]) >= 0 /\ lb(dy[i]) >= 0}; } in
  cspmodel_no_overlap_2d(
    [x[i] | i in solid], [y[i] | i in solid], [dx[i] | i in solid], [dy[i] | i in solid]
  ) /\
  % MiniZinc allows negative sizes.
  forall(i in index_set(x) diff solid, j in index_set(x) where i < j \/ j in solid)(
    dx[i] = 0 \/ dx[j] = 0 \/ dy[i] = 0 \/ dy[j] = 0 \/
    x[i] + dx[i] <= x[j] \/ y[i] + dy[i] <= y[j] \/ x[j] + dx[j] <= x[i] \/ y[j] + dy[j] <= y[i]
  );
