include "cspmodel.mzn";

predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  length(bin) = 0 \/
  let { array[lb_array(bin)..ub_array(bin)] of var 0..c: load; } in
  cspmodel_bin_packing(bin, w, load, lb_array(bin));
