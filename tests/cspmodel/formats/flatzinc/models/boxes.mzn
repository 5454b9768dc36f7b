include "diffn.mzn";
include "diffn_nonstrict.mzn";

array[1..3] of var 0..1: x; array[1..3] of var 0..1: y; var -1..1: w; var 0..1: h;
constraint diffn(x, y, [2, 1, w], [1, 1, 1]);
constraint diffn_nonstrict([x[1], y[2], 0], [y[1], x[3], 1], [1, w, 1], [h, 2, 1]);
solve satisfy;
