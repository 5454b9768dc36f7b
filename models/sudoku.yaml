name: Sudoku
description: Fill the grid so that no row, column or box repeats a number.
params:
  # Any size, as text (-p puzzle=...) or a grid (--data puzzle=FILE). A blank is . or 0, and 10 is A.
  puzzle: "...35.6.9.9...4.7..58..9.1.4...23....6.4..............8..5..2....5..1.4.7...3.58."
define:
  cells: "[cell for row in puzzle for cell in row if cell != ' ']"
  numbers: "[0 if cell == '.' else cell if cell in range(100) else int(cell, 36) for cell in cells]"
  n: max(k for k in range(1, 65) if k * k == len(cells))  # the cells must fill a square
  high: max(k for k in range(1, n + 1) if n % k == 0 and k * k <= n)
  wide: n // high
  given: "[numbers[r * n:r * n + n] for r in range(n)]"
variables:
  grid: {shape: [n, n], domain: 1..n}
constraints:
  - name: row {r}
    for: r in range(n)
    require: AllDifferent(grid[r, :])
  - name: column {c}
    for: c in range(n)
    require: AllDifferent(grid[:, c])
  - name: box at {r},{c}
    for: r, c in product(range(0, n, high), range(0, n, wide))
    require: AllDifferent(grid[r:r+high, c:c+wide])
  - name: clue {r},{c}
    for: [r in range(n), c in range(n)]
    if: given[r][c] > 0
    require: grid[r, c] == given[r][c]
show:
  grid: grid
  boxes: [high, wide]
  bold: given
