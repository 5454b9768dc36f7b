name: Block design
description: Choose blocks of equal size so that every two points share the same number of blocks.
params:
  points: 7
  size: 3
  shared: 1
define:
  repeats: shared * (points - 1) // (size - 1)
  blocks: points * repeats // size
variables:
  member: {shape: [points, blocks], domain: bool}
constraints:
  - name: size of block {b}
    for: b in range(blocks)
    require: sum(member[:, b]) == size
  - name: blocks of point {p}
    for: p in range(points)
    require: sum(member[p, :]) == repeats
  - name: points {p} and {q}
    for: p, q in combinations(range(points), 2)
    require: sum(member[p, b] and member[q, b] for b in range(blocks)) == shared
show:
  grid: member
