"""101 different variables over 100 values, which should be refuted with no search."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks.families import permutations
from benchmarks.families.family import family_cases
from benchmarks.report import table
from benchmarks.rows import Row

CONTENDERS = ("cspmodel", "cp-sat")

cases = partial(family_cases, (permutations.PIGEONHOLE, permutations.PAIRWISE_PIGEONHOLE))


def report(rows: Sequence[Row], folder: Path) -> str:
    lines = ([row.family, row.contender, row.figures.get("conflicts", "?")] for row in rows)
    return table(["Model", "Solver", "Conflicts"], lines)
