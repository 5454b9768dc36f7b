"""Taking a proof from a solver: into memory, and on to the checker."""

from collections.abc import Iterable

import numpy as np

from satcore.boundary import as_clauses, as_literals
from satcore.clock import Deadline, OutOfTime, TimeLimit
from satcore.dimacs import write_dimacs
from satcore.files import FilePath, atomic_output
from satcore.proof.drat import elaborate
from satcore.proof.graph import ResolutionGraph
from satcore.proof.steps import highest_variable
from satcore.proof.writing import ProofWriter
from satcore.rows import Words, unit_clauses
from satcore.solver import Solver


class MemoryProof:
    """Collects the steps of `Solver(proof=...)`."""

    def __init__(self) -> None:
        self._blocks: list[Words] = [np.zeros(0, np.int32)]

    def write(self, steps: Words) -> None:
        self._blocks.append(np.array(steps))

    @property
    def steps(self) -> Words:
        """All that was written so far."""
        if len(self._blocks) > 1:
            self._blocks = [np.concatenate(self._blocks)]
        return self._blocks[0]


def refute(clauses: Words, time_limit: TimeLimit = None) -> ResolutionGraph | None:
    """The refutation graph of some clauses, or None if they have a model. Can raise `OutOfTime`."""
    deadline, proof, formula = Deadline.of(time_limit), MemoryProof(), as_clauses(clauses)
    solver = Solver(proof=proof)
    solver.add_clauses(formula)
    satisfiable = solver.solve(time_limit=deadline)
    if satisfiable is None:
        raise OutOfTime
    return None if satisfiable else elaborate(formula, proof.steps, deadline)


def certify(
    clauses: Words,
    proof: MemoryProof,
    assumptions: Iterable[int] = (),
    *,
    cnf_path: FilePath | None = None,
    proof_path: FilePath | None = None,
    time_limit: TimeLimit = None,
) -> int:
    """Check that the proof refutes the clauses under the assumptions, and give its number of steps.

    Raises `InvalidProof` if it does not. The files are saved first, for outside checkers.
    """
    formula = np.concatenate((as_clauses(clauses), unit_clauses(as_literals(assumptions))))
    steps = proof.steps
    if steps[-2:].any() or not len(steps):
        # Under assumptions the solver stops short of the empty clause.
        steps = np.append(steps, np.int32(0))
    if cnf_path is not None:
        with atomic_output(cnf_path) as stream:
            write_dimacs(stream, highest_variable(formula), [formula])
    if proof_path is not None:
        with atomic_output(proof_path) as stream:
            ProofWriter(stream).write(steps)
    elaborate(formula, steps, time_limit)
    return int(np.count_nonzero(steps == 0))
