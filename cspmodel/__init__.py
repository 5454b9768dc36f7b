"""State a constraint problem and solve it."""

import typing

from cspmodel.language.constraints import (
    AllDifferent,
    AllEqual,
    BinPacking,
    Circuit,
    Connected,
    Count,
    Cumulative,
    GlobalCardinality,
    Increasing,
    Inverse,
    LexLess,
    LexLessEq,
    NoOverlap,
    NoOverlap2D,
    NotInTable,
    NValues,
    Regular,
    Subcircuit,
    Table,
    ValuePrecede,
)
from cspmodel.language.functions import All, Any, Element, IfThenElse, Max, Min, Sum, implies
from cspmodel.model import Model
from cspmodel.solving.result import Result
from satcore.errors import InputError, LimitError
from satcore.files import FilePath

__all__ = [
    "All",
    "AllDifferent",
    "AllEqual",
    "Any",
    "BinPacking",
    "Circuit",
    "Connected",
    "Count",
    "Cumulative",
    "Element",
    "GlobalCardinality",
    "IfThenElse",
    "Increasing",
    "InputError",
    "Inverse",
    "LexLess",
    "LexLessEq",
    "LimitError",
    "Max",
    "Min",
    "Model",
    "NValues",
    "NoOverlap",
    "NoOverlap2D",
    "NotInTable",
    "Regular",
    "Result",
    "Subcircuit",
    "Sum",
    "Table",
    "ValuePrecede",
    "implies",
    "load",
]


def load(path: FilePath, /, **params: typing.Any) -> Model:
    """Read a YAML model. Keyword arguments set its parameters."""
    from cspmodel.formats.model_file import read_model

    return read_model(path, params=params)
