name: Bin packing
description: Pack the items into as few bins as possible.
params:
  sizes: [44, 24, 24, 22, 21, 17, 8, 8, 6, 6]
  capacity: 61
  bins: 5  # the most that may be used
variables:
  bin: {shape: len(sizes), domain: 0..bins-1}
  load: {shape: bins, domain: 0..capacity}
constraints:
  - name: loads
    require: BinPacking(bin, sizes, load)
minimize: sum(load[b] > 0 for b in range(bins))
show:
  table: >-
    [(b, load[b], [size for size, place in zip(sizes, bin) if place == b])
     for b in range(bins) if load[b] > 0]
  columns: "['bin', 'load', 'items']"
