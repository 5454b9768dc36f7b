include "table.mzn";

array[1..3] of var 0..3: x; array[1..2] of var bool: p;
constraint table(x, [|0, 1, 2|1, 1, 3|3, 2, 9|2, 0, 0|]);
constraint table(p, [|true, false|false, false|]);
solve satisfy;
