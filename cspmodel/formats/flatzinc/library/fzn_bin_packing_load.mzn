include "cspmodel.mzn";

predicate fzn_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: w
) =
  cspmodel_bin_packing(bin, w, load, cspmodel_first(index_set(load)));
