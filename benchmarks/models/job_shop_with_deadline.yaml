name: Job shop with a deadline
description: Finish every job by the due time.
params:
  jobs:
  due:
define:
  steps: "[(j, k, m, time) for j, job in enumerate(jobs) for k, (m, time) in enumerate(job)]"
variables:
  start: {shape: [len(jobs), "len(jobs[0])"], domain: 0..2 * due}
constraints:
  - name: order {j} {k}
    for: j, k, m, time in steps
    if: k + 1 < len(jobs[j])
    require: start[j, k] + time <= start[j, k + 1]
  - name: machine {machine}
    for: machine in range(len(jobs[0]))
    require: NoOverlap([start[j, k] for j, k, m, time in steps if m == machine],
                       [time for j, k, m, time in steps if m == machine])
  - name: due {j}
    for: j, job in enumerate(jobs)
    require: start[j, -1] + job[-1][1] <= due
