name: Map colouring
description: Colour the states and territories of Australia so that neighbours differ.
params:
  regions: {WA: [0, 4], NT: [3, 6], SA: [3, 3], Q: [6, 5], NSW: [7, 3], V: [6, 1], T: [7, -1]}
  borders: [[WA, NT], [WA, SA], [NT, SA], [NT, Q], [SA, Q], [SA, NSW], [SA, V], [Q, NSW], [NSW, V]]
variables:
  colour: {index: regions, domain: [red, green, blue]}
constraints:
  - name: "{a} borders {b}"
    for: a, b in borders
    require: colour[a] != colour[b]
show:
  graph: borders
  nodes: regions.keys()
  positions: regions.values()
  shade: "[colour[region] for region in regions]"
