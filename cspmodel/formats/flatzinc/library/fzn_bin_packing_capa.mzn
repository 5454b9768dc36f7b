include "cspmodel.mzn";

predicate fzn_bin_packing_capa(
  array[int] of int: c, array[int] of var int: bin, array[int] of int: w
) =
  let {
    array[index_set(c)] of var 0..sum(w): load;
    constraint forall(b in index_set(c))(load[b] <= c[b]);
  } in cspmodel_bin_packing(bin, w, load, cspmodel_first(index_set(c)));
