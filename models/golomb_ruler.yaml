name: Golomb ruler
description: Find the shortest ruler on which no two pairs of marks are the same distance apart.
params:
  marks: 7
variables:
  mark: {shape: marks, domain: 0..marks*marks}
constraints:
  - name: starts at zero
    require: mark[0] == 0
  - name: left to right
    require: Increasing(mark, strict=True)
  - name: different distances
    require: AllDifferent([b - a for a, b in combinations(mark, 2)])
minimize: mark[-1]
show:
  grid: mark
