name: Social golfers
description: Split the golfers into equal groups each week, so that no two meet twice.
params:
  groups: 3
  size: 3
  weeks: 4
define:
  golfers: groups * size
variables:
  group: {shape: [weeks, golfers], domain: 1..groups}
constraints:
  - name: size of group {g} in week {w}
    for: [w in range(weeks), "g in range(1, groups + 1)"]
    require: Count(group[w, :], g) == size
  - name: golfers {a} and {b}
    for: a, b in combinations(range(golfers), 2)
    require: sum(group[w, a] == group[w, b] for w in range(weeks)) <= 1
show:
  table: >-
    [[w] + [[p for p in range(golfers) if group[w, p] == g] for g in range(1, groups + 1)]
     for w in range(weeks)]
  columns: "['week'] + [('group', g) for g in range(1, groups + 1)]"
