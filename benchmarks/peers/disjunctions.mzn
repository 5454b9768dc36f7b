% Flattens to over 20 MB of small constraints, the kind that takes longest to read.
int: n = 300;
array[1..n] of int: time = [k mod 7 + 1 | k in 1..n];
array[1..n] of var 0..2000: start;
constraint forall(a, b in 1..n where a < b)(
  start[a] + time[a] <= start[b] \/ start[b] + time[b] <= start[a]);
solve satisfy;
