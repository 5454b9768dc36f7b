name: Pigeonhole
description: Give each pigeon a hole of its own. With more pigeons than holes there is no solution.
params:
  pigeons: 9
  holes: 8
variables:
  hole: {shape: pigeons, domain: 1..holes}
constraints:
  - name: no sharing
    require: AllDifferent(hole)
show:
  table: enumerate(hole, 1)
  columns: "['pigeon', 'hole']"
