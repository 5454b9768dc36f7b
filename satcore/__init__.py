"""A SAT solver, jitted with numba."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from satcore.solver import Solver

__all__ = ["Solver"]


def __getattr__(name: str) -> Any:
    """Import the solver on first use, so that `satcore.errors` and its like come without NumPy."""
    if name == "Solver":
        from satcore.solver import Solver

        return Solver
    raise AttributeError(f"module 'satcore' has no attribute {name!r}")
