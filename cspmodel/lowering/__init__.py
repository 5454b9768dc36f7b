"""From expressions to the flat problem."""

from cspmodel.lowering.constraints import require
from cspmodel.lowering.expressions import Lowering

__all__ = ["Lowering", "require"]
