name: Queens
description: Place n queens on a board of n by n squares so that none attacks another.
params:
  n: 8
variables:
  queen: {shape: n, domain: 0..n-1}  # the column of the queen in each row
constraints:
  - name: columns
    require: AllDifferent(queen)
  - name: rising diagonals
    require: AllDifferent([queen[r] + r for r in range(n)])
  - name: falling diagonals
    require: AllDifferent([queen[r] - r for r in range(n)])
show:
  board: "[['♛' if column == c else '' for c in range(n)] for column in queen]"
