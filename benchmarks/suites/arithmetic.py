"""Problems of sums and differences against CP-SAT."""

from functools import partial

from benchmarks.families import sums
from benchmarks.families.family import family_cases

CONTENDERS = ("cspmodel", "cp-sat")
FAMILIES = (
    sums.GOLOMB_RULER,
    sums.MAGIC_SQUARE,
    sums.KNAPSACK,
    sums.TRAVELLING_SALESMAN,
    sums.BIN_PACKING,
)

cases = partial(family_cases, FAMILIES)
