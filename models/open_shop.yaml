name: Open shop
description: Finish all jobs as early as possible. Each visits the machines in any order.
params:
  times:  # a row for each job, a column for each machine
    - [6, 3, 8, 4]
    - [5, 9, 2, 6]
    - [7, 4, 5, 7]
    - [4, 6, 8, 5]
define:
  jobs: len(times)
  machines: len(times[0])
  horizon: sum(sum(row) for row in times)
variables:
  start: {shape: [jobs, machines], domain: 0..horizon}
constraints:
  - name: job {j} is on one machine at a time
    for: j in range(jobs)
    require: NoOverlap(start[j, :], times[j])
  - name: machine {m} does one job at a time
    for: m in range(machines)
    require: NoOverlap(start[:, m], [row[m] for row in times])
minimize: max(start[j, m] + times[j][m] for j in range(jobs) for m in range(machines))
show:
  gantt: >-
    [(("machine", m), start[j, m], times[j][m], ("job", j))
     for m in range(machines) for j in range(jobs)]
