name: Hitori
description: Black out cells, no two side by side, so that the rest connect and no line repeats a number.
params:
  numbers:
    - [5, 1, 4, 3, 1, 6]
    - [4, 6, 1, 1, 3, 1]
    - [3, 5, 1, 2, 4, 1]
    - [1, 5, 3, 4, 5, 1]
    - [3, 3, 2, 1, 6, 5]
    - [6, 1, 3, 4, 2, 1]
define:
  n: len(numbers)
  sides: >-
    [(r * n + c, r * n + c + 1) for r in range(n) for c in range(n - 1)]
    + [(k, k + n) for k in range(n * n - n)]
variables:
  black: {shape: [n, n], domain: bool}
constraints:
  - name: row {r} has a repeat at {a} and {b}
    for: [r in range(n), "a, b in combinations(range(n), 2)"]
    if: numbers[r][a] == numbers[r][b]
    require: black[r, a] or black[r, b]
  - name: column {c} has a repeat at {a} and {b}
    for: [c in range(n), "a, b in combinations(range(n), 2)"]
    if: numbers[a][c] == numbers[b][c]
    require: black[a, c] or black[b, c]
  - name: cells {a} and {b} are side by side
    for: a, b in sides
    require: not (black[a // n, a % n] and black[b // n, b % n])
  - name: the white cells connect
    require: Connected([not cell for row in black for cell in row], sides)
show:
  grid: "[[True if black[r, c] else numbers[r][c] for c in range(n)] for r in range(n)]"
