name: Job shop
description: Finish all jobs as early as possible. Each visits the machines in an order of its own.
params:
  jobs:  # each step is [machine, time]
    - [[0, 5], [1, 4], [2, 6], [3, 3]]
    - [[1, 6], [0, 3], [3, 5], [2, 4]]
    - [[2, 4], [3, 6], [0, 4], [1, 5]]
    - [[3, 3], [2, 5], [1, 3], [0, 7]]
    - [[0, 4], [2, 3], [3, 4], [1, 4]]
define:
  steps: "[(j, k, m, time) for j, job in enumerate(jobs) for k, (m, time) in enumerate(job)]"
  horizon: sum(time for j, k, m, time in steps)
  machines: 1 + max(m for j, k, m, time in steps)
variables:
  start: {shape: [len(jobs), "len(jobs[0])"], domain: 0..horizon}
constraints:
  - name: job {j} does step {k} before the next
    for: j, k, m, time in steps
    if: k + 1 < len(jobs[j])
    require: start[j, k] + time <= start[j, k + 1]
  - name: machine {machine} does one step at a time
    for: machine in range(machines)
    require: NoOverlap([start[j, k] for j, k, m, time in steps if m == machine],
                       [time for j, k, m, time in steps if m == machine])
minimize: max(start[j, -1] + job[-1][1] for j, job in enumerate(jobs))
show:
  gantt: "[(('machine', m), start[j, k], time, ('job', j)) for j, k, m, time in steps]"
