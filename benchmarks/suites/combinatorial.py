"""Puzzles, designs, rosters, tables and permutations against CP-SAT."""

from functools import partial

from benchmarks.families import COMBINATORIAL
from benchmarks.families.family import family_cases

CONTENDERS = ("cspmodel", "cp-sat")

cases = partial(family_cases, COMBINATORIAL)
