name: KenKen
description: A Latin square whose cages each give a target under one operation.
params:
  layout:  # a letter for each cage
    - aabcc
    - ddbec
    - ffgeh
    - ijgkh
    - ijjkh
  clues: {a: [1, "-"], b: [4, "/"], c: [10, "+"], d: [3, "-"], e: [5, "/"], f: [2, "/"],
          g: [6, "x"], h: [8, "x"], i: [1, "-"], j: [15, "x"], k: [12, "x"]}
variables:
  grid: {shape: [n, n], domain: 1..n}
define:
  n: len(layout)
  cages: >-
    [(cage, target, sign,
      [grid[r, c] for r, c in product(range(n), repeat=2) if layout[r][c] == cage])
     for cage, (target, sign) in clues.items()]
constraints:
  - name: row {r}
    for: r in range(n)
    require: AllDifferent(grid[r, :])
  - name: column {c}
    for: c in range(n)
    require: AllDifferent(grid[:, c])
  - name: cage {cage} adds up to {target}
    for: cage, target, sign, cells in cages
    if: sign == "+"
    require: sum(cells) == target
  - name: cage {cage} differs by {target}
    for: cage, target, sign, cells in cages
    if: sign == "-"
    require: abs(cells[0] - cells[1]) == target
  - name: cage {cage} divides to {target}
    for: cage, target, sign, cells in cages
    if: sign == "/"
    require: max(cells) == target * min(cells)
  - name: cage {cage} multiplies to {target}
    for: cage, target, sign, cells in cages
    if: sign not in ["+", "-", "/"]
    # Ones fill a cage up to five factors.
    require: all(a * b * c * d * e == target for a, b, c, d, e in [cells + [1] * (5 - len(cells))])
show:
  grid: grid
  boxes: layout
  notes: "[[clues[cage] for cage in row] for row in layout]"
