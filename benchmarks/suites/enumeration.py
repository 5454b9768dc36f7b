"""Listing every placing of n queens, against CP-SAT."""

from pathlib import Path

from benchmarks.cases import Case, Contender, Settings, require
from benchmarks.families import permutations
from benchmarks.families.family import Data, instance_case, require_different

CONTENDERS = ("cspmodel", "cp-sat")
LIMIT = 120
QUEENS_COUNTS = {11: 2_680, 12: 14_200, 13: 73_712}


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

    return Case("all_queens", str(n), prepare, check, "sat", extra=n > 12)


def cases(settings: Settings) -> list[Case]:
    return [all_queens_case(n, count, settings) for n, count in QUEENS_COUNTS.items()]
