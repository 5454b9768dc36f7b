name: Ring
description: An easy problem whose direct encoding has about 1,000 clauses for each variable.
params:
  n:
variables:
  x: {shape: n, domain: 1..100}
constraints:
  - for: [k in range(n), "step in range(1, 14, 2)"]
    require: x[k] != x[(k + step) % n]
