name: Costas array
description: Put one dot in each row and column, so that no two pairs of dots make the same vector.
params:
  n: 8
variables:
  dot: {shape: n, domain: 0..n-1}  # the column of the dot in each row
constraints:
  - name: columns
    require: AllDifferent(dot)
  - name: rows {gap} apart
    for: gap in range(1, n - 1)
    require: AllDifferent([dot[r + gap] - dot[r] for r in range(n - gap)])
show:
  board: "[[column == c for c in range(n)] for column in dot]"
