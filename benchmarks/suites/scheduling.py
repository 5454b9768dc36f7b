"""Job shops, open shops and projects against CP-SAT."""

from functools import partial

from benchmarks.families import schedules
from benchmarks.families.family import family_cases

CONTENDERS = ("cspmodel", "cp-sat")
FAMILIES = (schedules.JOB_SHOP, schedules.OPEN_SHOP, schedules.PROJECT_SCHEDULING)

cases = partial(family_cases, FAMILIES)
