"""Satisfiability modulo theories: functions, linear arithmetic and arrays, without quantifiers."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from satcore.smt.api import (
        And,
        Array,
        Bool,
        Const,
        Distinct,
        Expression,
        Function,
        If,
        Implies,
        Int,
        Or,
        Real,
        Solver,
        Store,
    )
    from satcore.smt.terms import Sort

__all__ = [
    "And",
    "Array",
    "Bool",
    "Const",
    "Distinct",
    "Expression",
    "Function",
    "If",
    "Implies",
    "Int",
    "Or",
    "Real",
    "Solver",
    "Sort",
    "Store",
]


def __getattr__(name: str) -> object:
    """The Python API loads on first use, since the command needs none of it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from satcore.smt import api

    return getattr(api, name)
