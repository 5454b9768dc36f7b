"""Schedule jobs on machines so that the last one ends as early as possible."""

from itertools import pairwise

from cspmodel import Max, Model, NoOverlap

JOBS = {
    "chair": [("saw", 3), ("drill", 2), ("paint", 2)],
    "table": [("saw", 2), ("paint", 1), ("drill", 4)],
    "shelf": [("drill", 4), ("paint", 3)],
}
duration = {(job, machine): time for job, steps in JOBS.items() for machine, time in steps}

model = Model()
start = {step: model.int_var("_".join(step), 0, sum(duration.values())) for step in duration}
for job, steps in JOBS.items():
    for (machine, time), (then, _) in pairwise(steps):
        model.add(start[job, machine] + time <= start[job, then])
for machine in ("saw", "drill", "paint"):
    queue = [step for step in duration if step[1] == machine]
    model.add(NoOverlap([start[step] for step in queue], [duration[step] for step in queue]))
end = Max([start[step] + duration[step] for step in duration])
model.minimize(end)

result = model.solve()
for job, machine in sorted(duration, key=lambda step: result[start[step]]):
    print(f"{result[start[job, machine]]:2}  {job} on the {machine}")
print(f"done at {result[end]} ({result.status})")
