"""Problems of sums and differences against CP-SAT."""

from functools import partial

from benchmarks.families import ARITHMETIC
from benchmarks.families.family import family_cases

CONTENDERS = ("cspmodel", "cp-sat")

cases = partial(family_cases, ARITHMETIC)
