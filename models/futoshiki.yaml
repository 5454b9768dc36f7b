name: Futoshiki
description: A Latin square with inequalities between neighbouring cells.
params:
  n: 5
  given: [[0, 0, 5], [3, 2, 3]]  # row, column, number
  less: [[[0, 3], [0, 2]], [[0, 4], [1, 4]], [[2, 0], [1, 0]], [[3, 0], [2, 0]],
         [[3, 1], [2, 1]], [[3, 3], [3, 4]], [[4, 2], [3, 2]], [[4, 3], [4, 2]]]
variables:
  grid: {shape: [n, n], domain: 1..n}
constraints:
  - name: row {r}
    for: r in range(n)
    require: AllDifferent(grid[r, :])
  - name: column {c}
    for: c in range(n)
    require: AllDifferent(grid[:, c])
  - name: clue {r},{c}
    for: r, c, number in given
    require: grid[r, c] == number
  - name: "{r},{c} is less than {s},{d}"
    for: (r, c), (s, d) in less
    require: grid[r, c] < grid[s, d]
show:
  grid: grid
