array[1..3] of var -1..2: x; array[1..7] of var bool: p;
constraint p = [
  x[1] = x[2], x[1] != x[3], x[2] <= x[3], x[1] < x[3],
  x[1] + 2 * x[2] = x[3], 3 * x[1] - x[2] != x[3], sum(x) <= 1
];
constraint x[1] + x[2] != x[3] + 2 /\ 2 * x[1] - x[3] <= 3;
solve satisfy;
