name: Magic square
description: Arrange 1 to n*n so that every row, column and diagonal has the same sum.
params:
  n: 4
define:
  total: n * (n * n + 1) // 2
variables:
  square: {shape: [n, n], domain: 1..n*n}
constraints:
  - name: each number once
    require: AllDifferent(square)
  - name: row {r}
    for: r in range(n)
    require: sum(square[r, :]) == total
  - name: column {c}
    for: c in range(n)
    require: sum(square[:, c]) == total
  - name: falling diagonal
    require: sum(square[i, i] for i in range(n)) == total
  - name: rising diagonal
    require: sum(square[i, n - 1 - i] for i in range(n)) == total
show:
  grid: square
