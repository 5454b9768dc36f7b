name: Killer Sudoku
description: A Sudoku with no clues but cages, whose different digits add up to a total.
params:
  layout:  # a letter for each cage
    - aabbccddd
    - eafbggghh
    - eafiijjjk
    - llmnnopqk
    - rmmstopqu
    - rvmsttwwu
    - xvyyzzAAu
    - xxBBBCDDD
    - EEFFBCCGG
  totals: {a: 23, b: 21, c: 7, d: 9, e: 3, f: 10, g: 9, h: 16, i: 9, j: 20, k: 13, l: 10, m: 17,
           n: 10, o: 14, p: 10, q: 4, r: 17, s: 5, t: 16, u: 16, v: 6, w: 13, x: 16, y: 7, z: 11,
           A: 15, B: 18, C: 20, D: 11, E: 13, F: 9, G: 7}
variables:
  grid: {shape: [9, 9], domain: 1..9}
define:
  cages: >-
    [[grid[r, c] for r, c in product(range(9), repeat=2) if layout[r][c] == cage]
     for cage in totals]
constraints:
  - name: row {r}
    for: r in range(9)
    require: AllDifferent(grid[r, :])
  - name: column {c}
    for: c in range(9)
    require: AllDifferent(grid[:, c])
  - name: box at {r},{c}
    for: r, c in product([0, 3, 6], repeat=2)
    require: AllDifferent(grid[r:r+3, c:c+3])
  - name: cage {cage}
    for: cage, cells in zip(totals, cages)
    require: AllDifferent(cells) and sum(cells) == totals[cage]
show:
  grid: grid
  boxes: layout
  notes: "[[totals[cage] for cage in row] for row in layout]"
  shade: "[[(r // 3 + c // 3) % 2 for c in range(9)] for r in range(9)]"
