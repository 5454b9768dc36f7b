include "increasing.mzn";
include "decreasing.mzn";
include "strictly_increasing.mzn";
include "strictly_decreasing.mzn";

array[1..3] of var 0..3: x; array[1..3] of var 0..2: y;
constraint increasing(x) /\ decreasing(y);
constraint strictly_increasing([y[2], x[2], x[3]]) /\ strictly_decreasing([x[3], y[3] + 1]);
solve satisfy;
