include "regular.mzn";

array[0..4] of var 0..3: x; array[1..2] of var 0..5: y;
constraint regular(x, 3, 2, [|1, 2|3, 2|1, 0|], 1, {1, 3});
constraint regular(y, 2, 3..4, array2d(1..2, 3..4, [2, 1, 2, 0]), 1, {2});
solve satisfy;
