"""A long count on two Dask workers against one, and a projection for larger clusters."""

import json
from collections.abc import Sequence
from pathlib import Path

from benchmarks.cases import CSPMODEL, Answer, Case, Contender, Settings, read_json, require
from benchmarks.families.permutations import QUEENS
from benchmarks.report import table
from benchmarks.rows import Row

WORKER_COUNTS = {"two-workers": 2, "one-worker": 1}
CONTENDERS = tuple(WORKER_COUNTS)
LIMIT = 300
PROJECTED = (16, 256)
QUEENS_COUNTS = {14: 365_596, 15: 2_279_184}


def read_count(output: str) -> Answer:
    return read_json(output)._replace(solution=json.loads(output)["count"])


def count_case(n: int, count: int, settings: Settings) -> Case:
    command = [*CSPMODEL, "count", QUEENS.model_path, "-p", f"n={n}", "--json"]
    command += ["--time-limit", settings.limit, "--scheduler", "local", "--workers"]
    offered = {
        name: Contender([*command, workers], read_count) for name, workers in WORKER_COUNTS.items()
    }

    def check(found: int) -> None:
        require(found == count, f"{found} solutions, not {count}")

    return Case("count_queens", str(n), lambda _: offered, check, "sat", extra=n > 14)


def cases(settings: Settings) -> list[Case]:
    return [count_case(n, count, settings) for n, count in QUEENS_COUNTS.items()]


def projected_seconds(two: Row, workers: int) -> float:
    """Graham's bound for the cubes of the run on two workers, plus all else that this run took."""
    work, longest = two.figures["cube_seconds"], two.figures["longest_cube_seconds"]
    return float(two.seconds - work / 2 + work / workers + longest)


def report(rows: Sequence[Row], folder: Path) -> str:
    solved = {(row.instance, WORKER_COUNTS[row.contender]): row for row in rows if row.solved}
    lines = []
    for instance in dict.fromkeys(row.instance for row in rows):
        one, two = solved.get((instance, 1)), solved.get((instance, 2))
        if one and two:
            times = [(1, one.seconds, "measured"), (2, two.seconds, "measured")]
            times += [(n, projected_seconds(two, n), "projection") for n in PROJECTED]
            lines += [
                [instance, n, f"{s:.1f}", f"{one.seconds / s:.2f}", how] for n, s, how in times
            ]
    return table(["Queens", "Workers", "Seconds", "Speed-up", "Source"], lines) + (
        "\n\nA projection divides the measured CPU time of the cubes among the workers, and adds"
        " the longest cube and the rest of the run on two workers, such as starting the cluster."
        " It assumes a core for each worker, and a network and scheduler that keep up."
    )
