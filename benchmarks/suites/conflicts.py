"""A minimal conflict of an over-constrained model, against CPMpy's `mus` on OR-Tools.

`cspmodel` finds a conflict alone, as `mus` does. `with-repair` is the default `explain`, which also
finds what to drop. OR-Tools checks each conflict, and that a sample of its constraints is needed.
In the table, "sat" means that such a conflict was found.
"""

import json
import random
import sys
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from itertools import product
from pathlib import Path

from benchmarks.cases import CSPMODEL, ROOT, Answer, Case, Contender, Settings, require
from benchmarks.families.assignments import random_graph
from benchmarks.families.family import Data, write_data
from benchmarks.families.grids import random_sudoku
from benchmarks.families.schedules import random_job_shop

CONTENDERS = ("cspmodel", "cpmpy", "with-repair")
LIMIT = 12
SAMPLE = 3
CREW = 5


def sudoku(box: int, percent_given: int) -> Data:
    """With one more clue, which is wrong but repeats no other."""
    puzzle = random_sudoku(box, percent_given, 1).data["puzzle"]
    cells = list(product(range(box * box), repeat=2))

    def candidates(r: int, c: int) -> set[int]:
        seen = {
            puzzle[i][j]
            for i, j in cells
            if i == r or j == c or (i // box, j // box) == (r // box, c // box)
        }
        return set(range(1, box * box + 1)) - seen

    r, c = max([(r, c) for r, c in cells if not puzzle[r][c]], key=lambda x: len(candidates(*x)))
    puzzle[r][c] = max(candidates(r, c))
    return {"puzzle": puzzle}


def roster(nurses: int, days: int) -> Data:
    """On two days running, the same few are all who are not on leave."""
    chance = random.Random(1)
    crew, short = chance.sample(range(nurses), CREW), (days // 2, days // 2 + 1)
    leave = [
        (n, d)
        for n, d in product(range(nurses), range(days))
        if (n not in crew if d in short else chance.random() < 0.1)
    ]
    return {"nurses": nurses, "days": days, "leave": leave}


def colouring(nodes: int, percent: int, colours: int) -> Data:
    return random_graph(nodes, percent, 1).data | {"colours": colours}


def schedule(jobs: int, machines: int) -> Data:
    """Due just before the longest job, or the busiest machine, can be done."""
    steps = random_job_shop(jobs, machines, 1).data["jobs"]
    loads = [sum(t for job in steps for m, t in job if m == machine) for machine in range(machines)]
    return {"jobs": steps, "due": max(*loads, *[sum(t for _, t in job) for job in steps]) - 1}


FAMILIES = {
    "sudoku": (sudoku, [(4, 65), (5, 60)]),
    "roster_with_leave": (roster, [(8, 7), (20, 28), (30, 56)]),
    "graph_colouring": (colouring, [(50, 12, 3), (100, 20, 4), (150, 44, 6)]),
    "job_shop_with_deadline": (schedule, [(10, 10), (20, 15), (50, 20)]),
}


def read_conflict(output: str) -> Answer:
    """Here the solution that is sought is a minimal conflict."""
    found = json.loads(output)
    names = [constraint["name"] for constraint in found["conflict"]]
    return Answer("sat" if found["minimal"] else "unknown", names, figures={"size": len(names)})


def check_conflict(model: str, data: Data, names: list[str]) -> None:
    from benchmarks.peers.cpmpy_conflicts import constraints_of, is_satisfiable

    named = constraints_of(model, data)
    require(not is_satisfiable([named[name] for name in names]), "the conflict has a solution")
    for spare in random.Random(1).sample(names, min(SAMPLE, len(names))):
        rest = [named[name] for name in names if name != spare]
        require(is_satisfiable(rest), f"the conflict does not need {spare}")


def contenders(model: str, data: Data, limit: float, folder: Path) -> dict[str, Contender]:
    path, own = write_data(data, folder), ROOT / "benchmarks" / "models" / f"{model}.yaml"
    source = own if own.exists() else ROOT / "models" / own.name
    explain = [*CSPMODEL, "explain", source, "--data", path, "--json", "--time-limit", limit]
    commands = {
        "cspmodel": [*explain, "--no-repair"],
        "cpmpy": [sys.executable, "-m", "benchmarks.peers.cpmpy_conflicts", model, path],
        "with-repair": explain,
    }
    return {name: Contender(command, read_conflict) for name, command in commands.items()}


def cases(settings: Settings) -> Iterator[Case]:
    """None without CPMpy, since no answer could be checked."""
    for model, (make, sizes) in FAMILIES.items() if find_spec("cpmpy") else ():
        for size in sizes:
            data = make(*size)
            prepare = partial(contenders, model, data, settings.limit)
            yield Case(
                model, "-".join(map(str, size)), prepare, partial(check_conflict, model, data)
            )
