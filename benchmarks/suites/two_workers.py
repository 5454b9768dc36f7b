"""Two workers against CP-SAT with two, and against one of our own.

The default selection is the hardest usual instance of each family.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks.families import EVERY_FAMILY
from benchmarks.families.family import family_cases
from benchmarks.report import mean_ratio, paired, table
from benchmarks.rows import Row

CONTENDERS = ("cspmodel", "cp-sat", "one-worker")
LIMIT = 15
WORKERS = 2
BANDS = {"under 1 s": (0, 1), "1 to 5 s": (1, 5), "over 5 s": (5, float("inf"))}

cases = partial(family_cases, EVERY_FAMILY, chosen=slice(-1, None))


def report(rows: Sequence[Row], folder: Path) -> str:
    """The gain by how long one worker takes. An instance that neither finishes says nothing."""
    pairs = [p for p in paired(rows, "cspmodel", "one-worker") if p[0].solved or p[1].solved]
    lines = []
    for name, (low, high) in BANDS.items():
        if band := [pair for pair in pairs if low <= pair[1].seconds < high]:
            lines.append([name, len(band), f"{1 / mean_ratio(band):.2f}"])
    return table(["One worker takes", "Instances", "Speed-up with two"], lines)
