include "cspmodel.mzn";

predicate fzn_cumulative_opt(
  array[int] of var opt int: s, array[int] of var int: d, array[int] of var int: r, var int: b
) =
  cspmodel_cumulative([deopt(t) | t in s], d, r, b, [occurs(t) | t in s]);
