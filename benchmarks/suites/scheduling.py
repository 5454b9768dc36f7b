"""Job shops, open shops and projects against CP-SAT."""

from functools import partial

from benchmarks.families import SCHEDULING
from benchmarks.families.family import family_cases

CONTENDERS = ("cspmodel", "cp-sat")

cases = partial(family_cases, SCHEDULING)
