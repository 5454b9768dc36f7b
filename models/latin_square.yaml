name: Latin square
description: Complete the square so that no row or column repeats a number.
params:
  N: 6
  start:  # 0 is a hole, and [] leaves the whole square open
    - [1, 0, 0, 0, 0, 4]
    - [0, 5, 0, 0, 0, 2]
    - [4, 0, 0, 2, 0, 0]
    - [0, 4, 0, 0, 6, 0]
    - [0, 0, 5, 0, 1, 0]
    - [0, 0, 3, 6, 0, 0]
variables:
  square: {shape: [N, N], domain: 1..N}
constraints:
  - name: row {r}
    for: r in range(N)
    require: AllDifferent(square[r, :])
  - name: column {c}
    for: c in range(N)
    require: AllDifferent(square[:, c])
  - name: clue {r},{c}
    for: r, c in product(range(len(start)), repeat=2)
    if: start[r][c] > 0
    require: square[r, c] == start[r][c]
show:
  grid: square
  shade: square
