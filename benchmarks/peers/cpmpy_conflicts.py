"""Over-constrained models for CPMpy, with the names that ours give their constraints."""

import json
import sys
from collections.abc import Iterator
from itertools import product
from math import isqrt
from typing import Any

import cpmpy as cp
import numpy as np
from cpmpy.tools.explain import mus

Named = Iterator[tuple[str, Any]]
EARLY, LATE, NIGHT, OFF = range(4)
COVER = {"early": (EARLY, 2), "late": (LATE, 2), "night": (NIGHT, 1)}


def sudoku(puzzle: list[list[int]]) -> Named:
    n, box = len(puzzle), isqrt(len(puzzle))
    grid = cp.intvar(1, n, shape=(n, n))
    yield from ((f"row {r}", cp.AllDifferent(grid[r, :])) for r in range(n))
    yield from ((f"column {c}", cp.AllDifferent(grid[:, c])) for c in range(n))
    for r, c in product(range(0, n, box), repeat=2):
        yield f"box at {r},{c}", cp.AllDifferent(grid[r : r + box, c : c + box])
    for r, c in product(range(n), repeat=2):
        if puzzle[r][c]:
            yield f"clue {r},{c}", grid[r, c] == puzzle[r][c]


def roster_with_leave(nurses: int, days: int, leave: list[list[int]]) -> Named:
    shift = cp.intvar(EARLY, OFF, shape=(nurses, days))
    for d, (kind, (code, needed)) in product(range(days), COVER.items()):
        yield f"cover {d} {kind}", cp.sum(shift[:, d] == code) >= needed
    for n, d in product(range(nurses), range(days - 1)):
        yield f"sleep {n} {d}", (shift[n, d] == NIGHT).implies(shift[n, d + 1] == OFF)
        yield f"rest {n} {d}", (shift[n, d] == LATE).implies(shift[n, d + 1] != EARLY)
    for n, d in product(range(nurses), range(days - 4)):
        yield f"break {n} {d}", cp.any(shift[n, d : d + 5] == OFF)
    yield from ((f"leave {n} {d}", shift[n, d] == OFF) for n, d in leave)


def graph_colouring(nodes: int, edges: list[list[int]], colours: int) -> Named:
    colour = cp.intvar(1, colours, shape=nodes)
    return ((f"edge {a}-{b}", colour[a - 1] != colour[b - 1]) for a, b in edges)


def job_shop_with_deadline(jobs: list[Any], due: int) -> Named:
    machine, time = np.moveaxis(np.array(jobs), 2, 0)
    start = cp.intvar(0, 2 * due, shape=time.shape)
    end = start + time
    for j, k in np.ndindex(len(jobs), len(jobs[0]) - 1):
        yield f"order {j} {k}", end[j, k] <= start[j, k + 1]
    for m in np.unique(machine):
        steps = machine == m
        yield f"machine {m}", cp.NoOverlap(start[steps], time[steps], end[steps])
    yield from ((f"due {j}", end[j, -1] <= due) for j in range(len(jobs)))


def constraints_of(model: str, data: dict[str, Any]) -> dict[str, Any]:
    return dict(globals()[model](**data))


def is_satisfiable(constraints: list[Any]) -> bool:
    return bool(cp.Model(constraints).solve("ortools"))


def main(model: str, path: str) -> None:
    with open(path) as stream:
        named = constraints_of(model, json.load(stream))
    blamed = set(map(id, mus(list(named.values()), solver="ortools")))
    conflict = [{"name": name} for name, constraint in named.items() if id(constraint) in blamed]
    print(json.dumps({"status": "unsat", "conflict": conflict, "minimal": True}))


if __name__ == "__main__":
    main(*sys.argv[1:])
