name: Random tables
description: Pairs of variables, each pair with a list of the values that it may take.
params:
  n:
  values:
  tables:
variables:
  x: {shape: n, domain: 0..values-1}
constraints:
  - for: a, b, rows in tables
    require: Table([x[a], x[b]], rows)
