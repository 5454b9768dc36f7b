include "connected.mzn";

array[1..4] of var bool: node; array[1..4] of var bool: edge;
constraint connected([1, 2, 3, 1], [2, 3, 1, 4], node, edge);
solve satisfy;
