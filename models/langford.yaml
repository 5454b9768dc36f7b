name: Langford pairing
description: Line up two copies of each of 1 to n, with k other numbers between the two copies of k.
params:
  n: 7
variables:
  first: {shape: n, domain: 0..2*n-1}  # where the first copy of 1, 2, ... stands
define:
  second: "[first[k - 1] + k + 1 for k in range(1, n + 1)]"
constraints:
  - name: the second {k} fits
    for: k in range(1, n + 1)
    require: second[k - 1] < 2 * n
  - name: one number to a place
    require: AllDifferent(first, second)
show:
  grid: "[k + 1 for place in range(2 * n) for k in range(n) if place in (first[k], second[k])]"
