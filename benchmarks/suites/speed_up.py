"""Two workers against one, on instances that were sized to keep one worker busy for a while."""

from collections.abc import Iterator

from benchmarks.cases import Case, Settings
from benchmarks.families import assignments, grids, permutations, schedules, sums
from benchmarks.families.family import instance_case
from benchmarks.suites.two_workers import report

__all__ = ["report"]

CONTENDERS = ("cspmodel", "one-worker")
LIMIT = 30
WORKERS = 2
HARD = [
    (assignments.RANDOM_TABLES, assignments.random_tables(30, 15, 280, 75, 1)),
    (assignments.RANDOM_TABLES, assignments.random_tables(30, 15, 280, 74, 2)),
    (grids.LATIN_SQUARE, grids.square_with_holes(38, 14, 1)),
    (permutations.COSTAS_ARRAY, permutations.of_size(17)),
    (schedules.JOB_SHOP, schedules.random_job_shop(16, 16, 1)),
    (schedules.JOB_SHOP, schedules.random_job_shop(16, 16, 2)),
    (sums.MAGIC_SQUARE, permutations.of_size(13)),
    (sums.TRAVELLING_SALESMAN, sums.random_tour(130, 1)),
]


def cases(settings: Settings) -> Iterator[Case]:
    return (instance_case(family, instance, settings) for family, instance in HARD)
