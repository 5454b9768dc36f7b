name: Three variables
description: A first model, with a range, a stepped range and negative values.
variables:
  x1: 1..10
  x2: 2..30 step 2
  x3: -5..5
constraints:
  - name: all different
    require: AllDifferent(x1, x2, x3)
  - name: order
    require: x1 < x3
show:
  table: "[(x1, x2, x3)]"
  columns: "['x1', 'x2', 'x3']"
