name: Graph colouring
description: Colour the nodes with as few colours as possible, so that the ends of each edge differ.
params:
  nodes: 11  # numbered from 1
  edges: [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1], [6, 2], [6, 5], [7, 1], [7, 3], [8, 2], [8, 4],
          [9, 3], [9, 5], [10, 4], [10, 1], [11, 6], [11, 7], [11, 8], [11, 9], [11, 10]]
  colours: 6  # the most that may be used
variables:
  colour: {shape: nodes, domain: 1..colours}
constraints:
  - name: edge {a}-{b}
    for: a, b in edges
    require: colour[a - 1] != colour[b - 1]
minimize: max(colour)
show:
  graph: edges
  nodes: range(1, nodes + 1)
  shade: colour
