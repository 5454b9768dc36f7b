"""From whatever the user passes to checked operands."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from cspmodel.language.errors import ModelError, WrongType, describe
from cspmodel.language.nodes import Conditional, Element, Expression, Operand
from cspmodel.language.symbols import SymbolTable

MAX_NESTING = 100


def number(value: object) -> Operand:
    """An integer operand. A Boolean counts as one."""
    if isinstance(value, Expression):
        if value.symbols is None:
            return value
        raise WrongType(f"{describe(value)} stands for a symbol, which has no arithmetic or order")
    if isinstance(value, int):
        return value
    if isinstance(value, np.integer | np.bool_):
        return value.item()
    raise WrongType(f"expected an integer, not {describe(value)}")


def numbers(values: object) -> tuple[Operand, ...]:
    return tuple([number(value) for value in flatten(values)])


def constant(value: object, role: str) -> int:
    if isinstance(value, int | np.integer | np.bool_):
        return int(value)
    raise WrongType(f"{role} must be a constant integer, not {describe(value)}")


def boolean(value: object) -> Operand:
    """A Boolean operand. An integer is refused, since `x == 1 or 2` would always hold."""
    if (isinstance(value, Expression) and value.is_boolean) or type(value) is bool:
        return value
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, Expression):
        raise WrongType(f"{describe(value)} is not true or false; compare it with something")
    raise WrongType(f"expected something true or false, not {describe(value)}")


def condition(value: object) -> Operand:
    """A Boolean operand in a place where data often has 0 or 1."""
    if isinstance(value, int | np.integer) and value in (0, 1):
        return bool(value)
    return boolean(value)


def is_collection(value: object) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, str | bytes)


def flatten(value: Any, depth: int = 0) -> list[Any]:
    """The leaves of nested lists, arrays and generators. A mapping gives its values."""
    if type(value) is not list and type(value) is not tuple:
        value = getattr(value, "cells", value)
        if isinstance(value, np.ndarray):
            return value.ravel().tolist()
        if not is_collection(value):
            return [value]
        if isinstance(value, Mapping):
            value = value.values()
    if depth > MAX_NESTING:
        raise ModelError(f"lists are nested more than {MAX_NESTING} deep")
    leaves = []
    for item in value:
        if isinstance(item, (Expression, int)):
            leaves.append(item)
        else:
            leaves += flatten(item, depth + 1)
    return leaves


def rows_of(value: Any, role: str) -> list[Sequence[Any]]:
    """A list of lists, from any two levels of collections."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not is_collection(value):
        raise WrongType(f"{role} must be a list of lists, not {describe(value)}")
    return [row if type(row) in (list, tuple) else flatten(row) for row in value]


def alike(values: Sequence[Any]) -> tuple[tuple[Operand, ...], SymbolTable | None]:
    """Operands that can be compared: all integers, or all symbols coded by the returned table."""
    for value in values:
        if not (value.symbols is None if isinstance(value, Expression) else type(value) is int):
            break
    else:
        return tuple(values), None
    table = _common_table(values)
    if table is None:
        return tuple([number(value) for value in values]), None
    return tuple([_coded(value, table) for value in values]), table


def choices(values: Sequence[Any]) -> tuple[tuple[Operand, ...], SymbolTable | None]:
    """Like `alike`, for the entries of an array, which may name symbols that no variable takes."""
    table = _common_table(values)
    if table is not None:
        for value in values:
            if isinstance(value, str):
                table.add(value)
    return alike(values)


def _common_table(values: Iterable[Any]) -> SymbolTable | None:
    table = None
    for value in values:
        if isinstance(value, Expression) and value.symbols is not None:
            if value.symbols.declared:
                return value.symbols
            table = value.symbols
        elif table is None and isinstance(value, str):
            table = SymbolTable()
    return table


def _coded(value: object, table: SymbolTable) -> Operand:
    if isinstance(value, str):
        return table.code(value)
    if not isinstance(value, Expression) or value.symbols is None:
        raise WrongType(f"symbols and numbers do not mix: {describe(value)} is not a symbol")
    if value.symbols is table:
        return value
    if value.symbols.declared:
        raise ModelError(f"{describe(value)} belongs to another model")
    names = value.symbols.names

    def moved(entry: Operand) -> Operand:
        return table.add(names[entry]) if isinstance(entry, int) else _coded(entry, table)

    if isinstance(value, Conditional):
        return Conditional(value.condition, moved(value.then), moved(value.otherwise), table)
    assert isinstance(value, Element)
    return Element(tuple(map(moved, value.array)), value.indices, value.shape, table)
