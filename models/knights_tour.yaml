name: Knight's tour
description: Lead a knight over every square once, and back to where it began.
params:
  n: 6
define:
  squares: range(n * n)
  moves: >-
    [[b for b in squares if abs((a // n - b // n) * (a % n - b % n)) == 2] for a in squares]
variables:
  after: {shape: n * n, domain: squares}  # where the knight goes from each square
constraints:
  - name: a knight's move from {square}
    for: square in squares
    require: after[square] in moves[square]
  - name: one tour
    require: Circuit(after)
show:
  graph: enumerate(after)
  nodes: squares
  positions: "[(square % n, -(square // n)) for square in squares]"
  directed: true
