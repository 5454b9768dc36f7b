name: Project scheduling
description: Finish a project as early as possible, with tasks that wait for others and share resources.
params:
  resources: {builders: 4, vans: 2}
  tasks:
    survey: {days: 2, builders: 1, vans: 1, after: []}
    foundations: {days: 4, builders: 3, vans: 1, after: [survey]}
    drains: {days: 3, builders: 2, vans: 1, after: [survey]}
    walls: {days: 5, builders: 3, vans: 1, after: [foundations]}
    garden: {days: 4, builders: 1, vans: 1, after: [drains]}
    roof: {days: 3, builders: 2, vans: 2, after: [walls]}
    plumbing: {days: 4, builders: 2, vans: 1, after: [walls, drains]}
    wiring: {days: 3, builders: 1, vans: 0, after: [walls]}
    painting: {days: 2, builders: 2, vans: 0, after: [roof, wiring]}
define:
  days: "[task['days'] for task in tasks.values()]"
variables:
  start: {index: tasks, domain: 0..sum(days)}
constraints:
  - name: "{task} waits for {earlier}"
    for:
      - task in tasks
      - earlier in tasks[task]["after"]
    require: start[earlier] + tasks[earlier]["days"] <= start[task]
  - name: only {capacity} {resource}
    for: resource, capacity in resources.items()
    require: Cumulative([start[task] for task in tasks], days,
                        [tasks[task][resource] for task in tasks], capacity)
minimize: max(start[task] + tasks[task]["days"] for task in tasks)
show:
  gantt: "[(task, start[task], tasks[task]['days']) for task in tasks]"
