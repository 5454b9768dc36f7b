include "all_different_int.mzn";
int: N;
array[1..N, 1..N] of int: start;
array[1..N, 1..N] of var 1..N: square;
constraint forall(k in 1..N)(all_different_int(square[k, ..]) :: domain);
constraint forall(k in 1..N)(all_different_int(square[.., k]) :: domain);
constraint forall(r, c in 1..N where start[r, c] > 0)(square[r, c] = start[r, c]);
solve :: int_search(array1d(square), dom_w_deg, indomain_min) satisfy;
