"""The SAT algorithms and decision heuristics of the textbooks, written to be read and compared.

They have kernels of their own, so the default solver pays nothing for them.
"""

from typing import TYPE_CHECKING

from satcore.textbook.names import ALGORITHMS, HEURISTICS

if TYPE_CHECKING:
    from satcore.solver import Solver
    from satcore.textbook.solver import TextbookSolver

__all__ = ["ALGORITHMS", "HEURISTICS", "create_solver"]


def create_solver(
    algorithm: str = "cdcl", heuristic: str | None = None, seed: int = 0
) -> "Solver | TextbookSolver":
    """The default `Solver` for `cdcl` with no heuristic, and otherwise a `TextbookSolver`."""
    if algorithm == "cdcl" and heuristic is None:
        from satcore.solver import Solver

        return Solver(seed)
    from satcore.textbook.solver import TextbookSolver

    return TextbookSolver(algorithm, heuristic, seed)
