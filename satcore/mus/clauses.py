"""Minimal unsatisfiable subsets of a CNF formula."""

from collections.abc import Iterable, Sequence

import numpy as np

from satcore.boundary import as_clauses
from satcore.clock import TimeLimit
from satcore.errors import InputError, did_you_mean
from satcore.mus.cari import GraphOracle
from satcore.mus.deletion import Oracle, Subset, shrink
from satcore.mus.rotation import Rotation
from satcore.mus.selectors import SelectorOracle
from satcore.proof.steps import pack_variables
from satcore.rows import Rows, Words
from satcore.solver import Solver

ALGORITHMS = ("deletion", "cari")


class ClauseOracle(SelectorOracle):
    """Gives each clause a selector, and rotates each model."""

    def __init__(self, clauses: Rows, variable_count: int, rotation: Rotation | None) -> None:
        selectors = np.arange(1, len(clauses) + 1) + variable_count
        self._sat, self._rotation = Solver(), rotation
        self._sat.add_clauses(clauses.append_to_each(-selectors))
        super().__init__(self._sat, selectors.tolist(), permanent=True)

    def keep(self, item: int) -> Iterable[int]:
        rotation = self._rotation
        others = [] if rotation is None else rotation.others_necessary(item, self._sat.values())
        for necessary in (item, *others):
            super().keep(necessary)
        return others

    def drop(self, items: Sequence[int]) -> None:
        super().drop(items)
        if self._rotation is not None:
            self._rotation.drop(items)


def minimal_subset(
    clauses: Words,
    algorithm: str = ALGORITHMS[0],
    time_limit: TimeLimit = None,
    *,
    rotate: bool = True,
    prune: bool = True,
) -> Subset | None:
    """As `shrink`, for clauses that each end with 0. They are numbered from 0.

    `prune` is path pruning for `cari`, and for `deletion` dropping all that a core leaves out.
    """
    if algorithm not in ALGORITHMS:
        raise InputError(f"unknown algorithm {algorithm!r}{did_you_mean(algorithm, ALGORITHMS)}")
    rows = Rows(pack_variables(as_clauses(clauses))[0])
    variable_count = int(np.abs(rows.words).max(initial=0))
    rotation = Rotation(rows, variable_count) if rotate else None
    oracle: Oracle
    if algorithm == "cari":
        oracle = GraphOracle(rows.words, prune=prune, rotation=rotation)
    else:
        oracle = ClauseOracle(rows, variable_count, rotation)
    return shrink(oracle, range(len(rows)), time_limit, refine=prune or algorithm == "cari")
