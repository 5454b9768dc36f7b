"""Easy problems against CP-SAT, where starting, encoding and printing take most of the time."""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

import yaml

from benchmarks.cases import Case, Contender, Settings, require
from benchmarks.families import grids, permutations
from benchmarks.families.family import Data, Instance, instance_case, require_different, write_data

CONTENDERS = ("cspmodel", "cp-sat")
QUEENS_COUNTS = {12: 14_200, 13: 73_712}


def cold_case(warm: Case) -> Case:
    def prepare(folder: Path) -> dict[str, Contender]:
        offered = warm.prepare(folder)
        empty_cache = {"SATCORE_CACHE": str(folder / "cache")}
        ours = offered["cspmodel"]._replace(environment=empty_cache, cold=True)
        return {"cspmodel": ours, "cp-sat": offered["cp-sat"]}

    return warm._replace(family="cold_cache", prepare=prepare)


def list_case(name: str, puzzles: list[grids.Grid], settings: Settings) -> Case:
    def prepare(folder: Path) -> dict[str, Contender]:
        script = [sys.executable, "-m", "benchmarks.peers.sudoku_list"]
        arguments = [write_data({"puzzles": puzzles}, folder), settings.workers, settings.limit]
        return {solver: Contender([*script, solver, *arguments]) for solver in CONTENDERS}

    def check(solutions: list[grids.Grid]) -> None:
        for puzzle, grid in zip(puzzles, solutions, strict=True):
            grids.check_sudoku({"puzzle": puzzle}, {"grid": grid})

    return Case("python_api", name, prepare, check, "sat")


def all_queens_case(n: int, count: int, settings: Settings) -> Case:
    single = instance_case(permutations.QUEENS, permutations.of_size(n), settings)

    def prepare(folder: Path) -> dict[str, Contender]:
        offered = single.prepare(folder)
        return {name: Contender([*offered[name].command, "--all"]) for name in CONTENDERS}

    def check(solutions: list[Data]) -> None:
        require(len(solutions) == count, f"{len(solutions)} solutions, not {count}")
        require_different((tuple(solution["queen"]) for solution in solutions), "solutions")
        for solution in solutions:
            permutations.check_queens({"n": n}, solution)

    return Case("all_queens", str(n), prepare, check, "sat")


def cases(settings: Settings) -> Iterator[Case]:
    model = yaml.safe_load(grids.SUDOKU.model_path.read_text(encoding="utf-8"))
    puzzle = grids.sudoku_grid(model["params"]["puzzle"])
    warm = instance_case(grids.SUDOKU, Instance("9x9", {"puzzle": puzzle}, "sat"), settings)
    yield warm._replace(repeats=5)
    yield cold_case(warm._replace(repeats=3))
    if settings.data:
        lines = (settings.data / "sudoku" / "top95.txt").read_text().split()
        yield list_case("top95", [grids.sudoku_grid(line) for line in lines], settings)
    else:
        shuffled = [grids.shuffled_sudoku(puzzle, random.Random(seed)) for seed in range(95)]
        yield list_case("shuffled95", shuffled, settings)
    for n, count in QUEENS_COUNTS.items():
        yield all_queens_case(n, count, settings)
    yield instance_case(permutations.QUEENS, permutations.of_size(100), settings)
    for family in (permutations.PIGEONHOLE, permutations.PAIRWISE_PIGEONHOLE):
        yield instance_case(family, permutations.CROWDED, settings)
