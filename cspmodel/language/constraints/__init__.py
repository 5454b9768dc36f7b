"""The global constraints. Each is one class with its meaning and its decomposition."""

from cspmodel.language.constraints.counting import (
    AllDifferent,
    AllEqual,
    BinPacking,
    Count,
    GlobalCardinality,
    NValues,
)
from cspmodel.language.constraints.graphs import Circuit, Connected, Inverse, Subcircuit
from cspmodel.language.constraints.ordering import Increasing, LexLess, LexLessEq, ValuePrecede
from cspmodel.language.constraints.scheduling import Cumulative, NoOverlap, NoOverlap2D
from cspmodel.language.constraints.tables import NotInTable, Regular, Table

__all__ = [
    "AllDifferent",
    "AllEqual",
    "BinPacking",
    "Circuit",
    "Connected",
    "Count",
    "Cumulative",
    "GlobalCardinality",
    "Increasing",
    "Inverse",
    "LexLess",
    "LexLessEq",
    "NValues",
    "NoOverlap",
    "NoOverlap2D",
    "NotInTable",
    "Regular",
    "Subcircuit",
    "Table",
    "ValuePrecede",
]
