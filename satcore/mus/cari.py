"""CARI-MUSE (Zhang, Shen and Li): deletion that reuses and trims a refutation graph.

To test an item, solve the nodes that its roots do not reach, learnt ones included. A refutation of
those is spliced into the graph, and the roots that no longer lead to the empty clause all go.

Pruning: a model of those nodes must falsify a whole path from a root to the empty clause. So the
search branches on the first edge of the path, and assumes false what all paths from there share.
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from satcore.boundary import Values, as_clauses
from satcore.clock import Deadline, OutOfTime
from satcore.mus.paths import children_of, path_clauses, reached_from, splice
from satcore.mus.rotation import Rotation
from satcore.proof import MemoryProof, ResolutionGraph, elaborate
from satcore.proof.graph import DERIVED
from satcore.proof.steps import DELETE, highest_variable
from satcore.rows import Indices, Rows, Words
from satcore.solver import Solver

BACKGROUND = -1
MOST_BRANCHES = 8

Lemmas = Callable[[Sequence[int], Sequence[int], Deadline], Words | None]
"""Given items and assumed literals: None if a theory has a model, else clauses to refute them."""


class GraphOracle:
    """Clause `i` belongs to the item `owners[i]`, or always holds if that is `BACKGROUND`.

    A theory is asked for `lemmas` whenever the clauses have a model. With neither argument, each
    clause is an item, and `rotation` can be used.
    """

    def __init__(
        self,
        clauses: Words,
        owners: ArrayLike | None = None,
        *,
        lemmas: Lemmas | None = None,
        prune: bool = True,
        rotation: Rotation | None = None,
    ) -> None:
        self._clauses = Rows(as_clauses(clauses))
        self._owners = np.array(np.arange(len(self._clauses)) if owners is None else owners, int)
        self._lemmas, self._prune, self._rotation = lemmas, prune, rotation
        self._kept: list[int] = []
        self._model: Values = np.zeros(1, np.int8)
        nothing = Rows(np.zeros(0, np.int32))
        self._graph = ResolutionGraph(nothing, nothing, np.zeros(0, np.int64))

    def refute(self, items: Sequence[int], deadline: Deadline) -> list[int] | None:
        graph, asked = self._graph, [*self._kept, *items]
        present = np.isin(self._owners, [BACKGROUND, *asked])
        gone = ~np.append(present, True)[graph.sources]
        if gone.any() or not len(graph):
            reached = reached_from(graph, gone)
            if not self._replace(reached, present, asked, deadline):
                return None
        owners = self._owners[self._graph.core()]
        core: list[int] = owners[owners != BACKGROUND].tolist()
        return core

    def keep(self, item: int) -> Iterable[int]:
        others = (
            [] if self._rotation is None else self._rotation.others_necessary(item, self._model)
        )
        self._kept += [item, *others]
        return others

    def drop(self, items: Sequence[int]) -> None:
        if self._rotation is not None:
            self._rotation.drop(items)

    def _replace(
        self,
        reached: NDArray[np.bool_],
        present: NDArray[np.bool_],
        asked: list[int],
        deadline: Deadline,
    ) -> bool:
        """Try to do without the reached nodes. Fails if the others have a model."""
        graph, proof = self._graph, MemoryProof()
        reusable = ~reached & (graph.sources == DERIVED)
        learnt = graph.clauses.where(reusable)
        solver = Solver(proof=proof)
        solver.reserve(highest_variable(self._clauses.words))
        solver.add_clauses(self._clauses.where(present))
        solver.import_clauses(learnt)
        solver.set_phases((self._model * np.arange(len(self._model)))[1:])
        paths = path_clauses(graph, reached) if self._prune and len(graph) else None
        for branch in [[]] if paths is None else _branches(graph, reached, paths):
            if self._has_model(solver, asked, [-literal for literal in branch], deadline):
                return False
            proof.write(np.array([*(-literal for literal in solver.core()), 0], np.int32))
            if not solver.core():
                paths = None
                break
        steps = proof.steps
        if paths is not None:
            # What the branches have shown stands in for the roots, in the widened nodes.
            steps = np.append(_additions(steps), paths.where(reached & (graph.sources == DERIVED)))
        present = np.append(present, np.ones(len(self._clauses) - len(present), np.bool_))
        new = elaborate(np.append(self._clauses.where(present), learnt), steps, deadline)
        self._splice(new, np.flatnonzero(present), np.flatnonzero(reusable))
        return True

    def _has_model(
        self, solver: Solver, asked: list[int], assumptions: list[int], deadline: Deadline
    ) -> bool:
        while answer := solver.solve(assumptions, deadline):
            self._model = solver.values()
            lemmas = self._lemmas(asked, assumptions, deadline) if self._lemmas else None
            if lemmas is None:
                return True
            if not len(lemmas):
                raise RuntimeError("the theory denies a model, but has no lemma against it")
            solver.add_clauses(lemmas)
            self._clauses = Rows(np.append(self._clauses.words, as_clauses(lemmas)))
            added = len(self._clauses) - len(self._owners)
            self._owners = np.append(self._owners, np.full(added, BACKGROUND))
        if answer is None:
            raise OutOfTime
        return False

    def _splice(self, new: ResolutionGraph, inputs: Indices, reused: Indices) -> None:
        """The new graph's input was these clauses, and then these old nodes."""
        old = self._graph
        roots = np.full(len(self._clauses) + 1, DERIVED)
        roots[old.sources] = np.arange(len(old))
        twins = np.concatenate((roots[inputs], reused, [DERIVED]))[new.sources]
        new.sources = np.append(inputs, np.full(len(reused) + 1, DERIVED))[new.sources]
        self._graph = splice(old, new, twins)


def _branches(graph: ResolutionGraph, reached: NDArray[np.bool_], paths: Rows) -> list[list[int]]:
    """Clauses, of which every model falsifies one. Fewer and shorter ones if there are too many."""
    roots = np.flatnonzero(reached & (graph.sources != DERIVED)).tolist()
    if len(roots) > MOST_BRANCHES:
        return [[]]
    edges = [(root, child) for root in roots for child in children_of(graph, root).tolist()]
    if 0 < len(edges) <= MOST_BRANCHES:
        return [graph.clause(root) + paths[child] for root, child in edges]
    return [paths[root] for root in roots]


def _additions(steps: Words) -> Words:
    rows = Rows(steps)
    return rows.where(steps[rows.starts[:-1]] != DELETE)
