array[-1..1] of var 0..2: x; array[2..3, 0..1] of var 0..1: grid; array[0..1, 0..1] of var bool: p;
var -2..2: i; var 0..4: row; var -1..1: column;
constraint x[i] = grid[row, column] + 1 /\ sum(x) = 2 /\ sum(grid) = 1;
constraint p[row - 2, column] /\ sum(p) = 1 /\ [true, false, true][i + 2];
constraint [3, 1, 2, 0][row] >= max(x) - min(x);
solve satisfy;
