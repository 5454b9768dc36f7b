name: Pigeonhole, pair by pair
description: The pigeonhole problem with no AllDifferent in sight.
params:
  pigeons:
  holes:
variables:
  hole: {shape: pigeons, domain: 1..holes}
constraints:
  - for: a, b in combinations(hole, 2)
    require: a != b
