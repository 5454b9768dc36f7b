"""What the solvers of a portfolio have in common: short learnt clauses, and one proof."""

import threading
from collections import deque

import numpy as np

from satcore.boundary import Numbers
from satcore.kernel.proof_log import DELETE, ProofSink
from satcore.solver import Solver

_WAITING_BATCHES = 1000


class ClausePool:
    """Passes on the units and short clauses that solvers learn over the variables up to a bound.

    Whatever one member can conclude about those variables must be acceptable to all the others.
    """

    def __init__(self, variable_bound: int) -> None:
        self._variable_bound = variable_bound
        self._inboxes: list[deque[Numbers]] = []

    def join(self, solver: Solver) -> None:
        """Have the solver trade clauses between slices, after what its `on_progress` does now."""
        inbox: deque[Numbers] = deque(maxlen=_WAITING_BATCHES)
        self._inboxes.append(inbox)
        earlier = solver.on_progress

        def on_progress() -> None:
            if earlier:
                earlier()
            self._trade(solver, inbox)

        solver.on_progress = on_progress

    def _trade(self, solver: Solver, inbox: deque[Numbers]) -> None:
        if len(self._inboxes) == 1:
            return
        clauses = solver.export_clauses(self._variable_bound)
        for other in self._inboxes:
            if other is not inbox and len(clauses):
                other.append(clauses)
        if inbox:
            solver.import_clauses(np.concatenate([inbox.popleft() for _ in range(len(inbox))]))


class SharedProof:
    """One proof from several solvers of the same formula.

    Each writes a clause before it shares it. Deletions are left out, since another solver may still
    need the clause, and so is whatever follows the first empty clause.
    """

    def __init__(self, sink: ProofSink) -> None:
        self._sink = sink
        self._lock = threading.Lock()
        self._finished = False

    def write(self, steps: Numbers, /) -> None:
        lengths = np.diff(np.flatnonzero(steps == 0), prepend=-1)
        is_addition = steps[np.cumsum(lengths) - lengths] != DELETE
        with self._lock:
            if not self._finished:
                self._sink.write(steps[np.repeat(is_addition, lengths)])
                self._finished = bool((lengths[is_addition] == 1).any())
