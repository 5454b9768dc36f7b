name: Kakuro
description: Fill each run of white cells with different digits that add up to its clue.
params:
  height: 5
  width: 5
  # Each run is [row, column, length, total], counted from 0 at its first cell.
  across: [[0, 0, 2, 10], [0, 3, 2, 10], [1, 0, 5, 24], [2, 1, 3, 6], [3, 0, 5, 19], [4, 0, 2, 5],
           [4, 3, 2, 8]]
  down: [[0, 0, 2, 7], [3, 0, 2, 3], [0, 1, 5, 15], [1, 2, 3, 12], [0, 3, 5, 29], [0, 4, 2, 4],
         [3, 4, 2, 12]]
variables:
  grid: {shape: [height, width], domain: 0..9}  # 0 on a black cell
define:
  white: >-
    [(r, c + k) for r, c, length, total in across for k in range(length)]
    + [(r + k, c) for r, c, length, total in down for k in range(length)]
constraints:
  - name: cell {r},{c}
    for: [r in range(height), c in range(width)]
    require: (grid[r, c] > 0) == ((r, c) in white)
  - name: "{total} across from {r},{c}"
    for: r, c, length, total in across
    require: AllDifferent(grid[r, c:c+length]) and sum(grid[r, c:c+length]) == total
  - name: "{total} down from {r},{c}"
    for: r, c, length, total in down
    require: AllDifferent(grid[r:r+length, c]) and sum(grid[r:r+length, c]) == total
show:
  grid: "[[grid[r, c] if (r, c) in white else True for c in range(width)] for r in range(height)]"
