"""A few families against Gecode through MiniZinc, and CPMpy on its default solver."""

from functools import partial

from benchmarks.families import EVERY_FAMILY
from benchmarks.families.family import WIDELY_COMPARED, family_cases

CONTENDERS = ("cspmodel", "cpmpy", "gecode")
LIMIT = 10
FAMILIES = [family for family in EVERY_FAMILY if family.model in WIDELY_COMPARED]

cases = partial(family_cases, FAMILIES, chosen=slice(2))
