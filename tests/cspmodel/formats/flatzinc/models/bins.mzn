include "bin_packing.mzn";
include "bin_packing_capa.mzn";
include "bin_packing_load.mzn";

array[1..4] of var 1..5: bin; array[2..4] of var 0..9: load;
constraint bin_packing_load(load, bin, [1, 2, 3, 2]) /\ bin_packing(4, bin, [2, 2, 1, 3]);
constraint bin_packing_capa(array1d(2..4, [1, 3, 2]), bin, [1, 1, 1, 1]);
solve satisfy;
