"""A few of the gallery's models for CPMpy on its default solver, run as `cpsat.py` is."""

import json
import sys
from itertools import combinations
from typing import Any

import cpmpy as cp
import numpy as np

Variables = dict[str, Any]
STATUSES = {"OPTIMAL": "optimal", "FEASIBLE": "sat", "UNSATISFIABLE": "unsat"}


def queens(model: cp.Model, n: int) -> Variables:
    queen = cp.intvar(0, n - 1, shape=n)
    model += [cp.AllDifferent(queen + slope * np.arange(n)) for slope in (1, -1)]
    model += cp.AllDifferent(queen)
    return {"queen": queen}


def latin_square(model: cp.Model, N: int, start: list[list[int]]) -> Variables:
    square, given = cp.intvar(1, N, shape=(N, N)), np.array(start)
    model += [cp.AllDifferent(line) for line in [*square, *square.T]]
    model += square[given > 0] == given[given > 0]
    return {"square": square}


def costas_array(model: cp.Model, n: int) -> Variables:
    dot = cp.intvar(0, n - 1, shape=n)
    model += cp.AllDifferent(dot)
    model += [cp.AllDifferent(dot[gap:] - dot[:-gap]) for gap in range(1, n - 1)]
    return {"dot": dot}


def golomb_ruler(model: cp.Model, marks: int) -> Variables:
    mark = cp.intvar(0, marks * marks, shape=marks)
    model += [mark[0] == 0, cp.IncreasingStrict(mark)]
    model += cp.AllDifferent([b - a for a, b in combinations(mark, 2)])
    model.minimize(mark[-1])
    return {"mark": mark}


def job_shop(model: cp.Model, jobs: list[Any]) -> Variables:
    machine, time = np.moveaxis(np.array(jobs), 2, 0)
    start, end = (cp.intvar(0, int(time.sum()), shape=time.shape) for _ in range(2))
    model += end[:, :-1] <= start[:, 1:]
    for steps in (machine == m for m in np.unique(machine)):
        model += cp.NoOverlap(start[steps], time[steps], end[steps])
    model.minimize(cp.max(end[:, -1]))
    return {"start": start}


def main(name: str, path: str, workers: str, seconds: str) -> None:
    model = cp.Model()
    with open(path) as stream:
        variables = globals()[name](model, **json.load(stream))
    found = model.solve("ortools", time_limit=float(seconds), num_search_workers=int(workers))
    solution = {key: array.value().tolist() for key, array in variables.items()} if found else None
    status = STATUSES.get(model.status().exitstatus.name, "unknown")
    print(json.dumps({"status": status, "solution": solution}))


if __name__ == "__main__":
    main(*sys.argv[1:])
