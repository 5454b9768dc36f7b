name: Travelling salesman
description: Find the shortest round trip that calls at every place once.
params:
  places: {depot: [0, 0], mill: [2, 6], school: [5, 2], bridge: [6, 7], farm: [9, 9],
           quarry: [12, 5], inn: [9, 3], harbour: [11, -1], chapel: [5, -2]}
  distances: []  # a matrix in the order of places; without one, along a grid of streets
define:
  names: "[name for name in places]"
  n: len(places)
  distance: >-
    distances if len(distances) > 0 else
    [[abs(x - u) + abs(y - v) for u, v in places.values()] for x, y in places.values()]
variables:
  after: {shape: n, domain: 0..n-1}  # the next call from each place
constraints:
  - name: one round trip
    require: Circuit(after)
minimize: sum(distance[place][after[place]] for place in range(n))
show:
  graph: "[(names[place], names[after[place]]) for place in range(n)]"
  nodes: names
  positions: places.values()
  directed: true
