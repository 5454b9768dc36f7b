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

    A theory is asked for `lemmas` before each search; it need give each only once. With neither
    argument, each clause is an item, and `rotation` can be used.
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
        asked = [*self._kept, *items]
        gone = ~np.append(self._clauses_of(asked), True)[self._graph.sources]
        if (gone.any() or not len(self._graph)) and not self._replace(gone, asked, deadline):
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

    def _clauses_of(self, items: list[int]) -> NDArray[np.bool_]:
        wanted = np.zeros(max(self._owners.max(initial=0), max(items, default=0)) + 2, np.bool_)
        wanted[items] = wanted[BACKGROUND] = True
        return wanted.take(self._owners)

    def _replace(self, roots: NDArray[np.bool_], asked: list[int], deadline: Deadline) -> bool:
        """Try to do without these roots and what they reach. Fails if the rest has a model."""
        graph, proof = self._graph, MemoryProof()
        reached, derived = reached_from(graph, roots), graph.sources == DERIVED
        paths = path_clauses(graph, reached) if self._prune and len(graph) else None
        branches = [[]] if paths is None else _branches(graph, roots, paths)
        if not all(self._theory_refutes(asked, branch, deadline) for branch in branches):
            return False
        present, reusable = self._clauses_of(asked), derived & ~reached
        clauses, learnt = self._clauses.where(present), graph.clauses.where(reusable)
        solver = self._new_solver(clauses, learnt, proof)
        if not all(self._search_refutes(solver, proof, branch, deadline) for branch in branches):
            return False
        if paths is None or _refutes_outright(solver, deadline):
            steps = proof.steps
        else:
            # What the branches have shown stands in for the roots, in the widened nodes.
            steps = np.append(_additions(proof.steps), paths.where(derived & reached))
        new = elaborate(np.append(clauses, learnt), steps, deadline)
        self._splice(new, np.flatnonzero(present), np.flatnonzero(reusable))
        return True

    def _new_solver(self, clauses: Words, learnt: Words, proof: MemoryProof) -> Solver:
        solver = Solver(proof=proof)
        solver.reserve(highest_variable(self._clauses.words))
        solver.add_clauses(clauses)
        solver.import_clauses(learnt)
        solver.set_phases((self._model * np.arange(len(self._model)))[1:])
        return solver

    def _theory_refutes(self, asked: list[int], branch: list[int], deadline: Deadline) -> bool:
        """Take in the theory's lemmas, unless it has a model. With none, the search decides."""
        if self._lemmas is None:
            return True
        lemmas = self._lemmas(asked, [-literal for literal in branch], deadline)
        if lemmas is not None and len(lemmas):
            self._clauses = Rows(np.append(self._clauses.words, as_clauses(lemmas)))
            added = len(self._clauses) - len(self._owners)
            self._owners = np.append(self._owners, np.full(added, BACKGROUND))
        return lemmas is not None

    def _search_refutes(
        self, solver: Solver, proof: MemoryProof, branch: list[int], deadline: Deadline
    ) -> bool:
        satisfiable = solver.solve([-literal for literal in branch], deadline)
        if satisfiable is None:
            raise OutOfTime
        if satisfiable and self._lemmas:
            raise RuntimeError("the theory denies a model that its lemmas allow")
        if satisfiable:
            self._model = solver.values()
        else:
            proof.write(np.array([*(-literal for literal in solver.core()), 0], np.int32))
        return not satisfiable

    def _splice(self, new: ResolutionGraph, inputs: Indices, reused: Indices) -> None:
        """The new graph's input was these clauses, and then these old nodes."""
        old = self._graph
        roots = np.full(len(self._clauses) + 1, DERIVED)
        roots[old.sources] = np.arange(len(old))
        twins = np.concatenate((roots[inputs], reused, [DERIVED]))[new.sources]
        new.sources = np.append(inputs, np.full(len(reused) + 1, DERIVED))[new.sources]
        self._graph = splice(old, new, twins)


def _branches(graph: ResolutionGraph, gone: NDArray[np.bool_], paths: Rows) -> list[list[int]]:
    """Clauses, of which every model falsifies one. Fewer and shorter ones if there are too many."""
    roots = np.flatnonzero(gone).tolist()
    if len(roots) > MOST_BRANCHES:
        return [[]]
    edges = [(root, child) for root in roots for child in children_of(graph, root).tolist()]
    if 0 < len(edges) <= MOST_BRANCHES:
        return [graph.clause(root) + paths[child] for root, child in edges]
    return [paths[root] for root in roots]


def _refutes_outright(solver: Solver, deadline: Deadline) -> bool:
    """A refutation that needs none of the old paths trims far more, so it is worth a short try."""
    return solver.solve((), deadline, 2 * solver.statistics["conflicts"] + 100) is False


def _additions(steps: Words) -> Words:
    """The solver may delete clauses that the widened nodes still need."""
    rows = Rows(steps)
    return rows.where(steps[rows.starts[:-1]] != DELETE)
