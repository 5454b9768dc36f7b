name: Nonogram
description: Paint the picture whose rows and columns have these runs of black cells.
params:
  rows: [[1], [2], [4], [5], [7], [8], [4, 4], [1], [12], [2, 2, 2, 1], [8]]
  columns: [[1], [1, 2], [3, 3], [5, 1, 1], [11], [5, 3], [5, 1, 1], [4, 3], [3, 3], [2, 1, 1], [2], [1]]
variables:
  black: {shape: [len(rows), len(columns)], domain: bool}
define:
  lines: >-
    [("row", r, black[r, :], runs) for r, runs in enumerate(rows)]
    + [("column", c, black[:, c], runs) for c, runs in enumerate(columns)]
constraints:
  # The runs [2, 1] give the pattern 0 1 1 0 1 0. An automaton steps along it, and may wait on a 0.
  - name: "{kind} {k}"
    for:
      - kind, k, cells, runs in lines
      - pattern in [[0] + [cell for run in runs for cell in [1] * run + [0]]]
    require: Regular(cells,
                     [(state, cell, state + 1) for state, cell in enumerate(pattern[1:])]
                     + [(state, 0, state) for state, cell in enumerate(pattern) if cell == 0],
                     0, range(len(pattern))[-2:])
show:
  grid: black
  rows: rows
