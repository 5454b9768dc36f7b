"""The operators of YAML expressions: as in Python on constants, and nodes otherwise."""

import ast
import operator
from collections.abc import Callable, Sequence
from typing import Any

from cspmodel.formats.budget import Budget
from cspmodel.language import arithmetic, logic
from cspmodel.language.arrays import Array, elementwise, subscript
from cspmodel.language.errors import ModelError, NoTruthValue, WrongType, describe
from cspmodel.language.indexing import as_key
from cspmodel.language.nodes import Comparison, Expression, Variable
from satcore.errors import LimitError

Operation = Callable[[Any, Any], Any]

_SEQUENCES = (list, tuple)
_PLAIN = frozenset([int, bool, str])


def _numeric(on_integers: Operation, on_nodes: Operation) -> Operation:
    def operation(left: Any, right: Any) -> Any:
        if type(left) is int and type(right) is int:
            return on_integers(left, right)
        if type(left) is Array or type(right) is Array:
            return elementwise(operation, left, right)
        return on_nodes(left, right)

    return operation


def _product(left: int, right: int) -> int:
    if (product := left * right).bit_length() > arithmetic.MAX_BITS:
        raise LimitError(f"a product has more than {arithmetic.MAX_BITS} bits; use smaller numbers")
    return product


def binary_operations(budget: Budget) -> dict[type, Operation]:
    def add(left: Any, right: Any) -> Any:
        if type(left) is str and type(right) is str:
            budget.spend(len(left) + len(right))
            return left + right
        if type(left) in _SEQUENCES and type(right) in _SEQUENCES:
            budget.spend(len(left) + len(right))
            return left + type(left)(right)
        return arithmetic.add(left, right)

    def multiply(left: Any, right: Any) -> Any:
        for items, times in ((left, right), (right, left)):
            if type(items) in _SEQUENCES and isinstance(times, int):
                budget.spend(max(budget.leaves(items) * times, 0))
                return items * times
        return arithmetic.multiply(left, right)

    return {
        ast.Add: _numeric(operator.add, add),
        ast.Sub: _numeric(operator.sub, arithmetic.subtract),
        ast.Mult: _numeric(_product, multiply),
        ast.FloorDiv: _numeric(arithmetic.divide, arithmetic.divide),
        ast.Mod: _numeric(
            lambda a, b: a % b if b else arithmetic.remainder(a, b), arithmetic.remainder
        ),
        ast.Pow: _numeric(arithmetic.power, arithmetic.power),
    }


def _relation(sign: str, on_nodes: Operation, on_sequences: Operation) -> Operation:
    on_constants = logic.RELATIONS[sign]

    def relation(left: Any, right: Any) -> Any:
        kind, other = type(left), type(right)
        if kind is Variable and left.symbols is None:
            if other is int or (other is Variable and right.symbols is None):
                return Comparison(sign, left, right)
        elif kind is other and kind in _PLAIN:
            return on_constants(left, right)
        if kind is Array or other is Array:
            return elementwise(relation, left, right)
        if isinstance(left, Expression | float) or isinstance(right, Expression | float):
            return on_nodes(left, right)
        if kind in _SEQUENCES and other in _SEQUENCES:
            return on_sequences(left, right)
        if (kind in _SEQUENCES) != (other in _SEQUENCES) or sign[0] == "<":
            return on_nodes(left, right)
        return on_constants(left, right)

    return relation


def _same_items(left: Sequence[Any], right: Sequence[Any]) -> Any:
    """A list may equal a tuple, since data files have only lists."""
    return len(left) == len(right) and logic.all_of(map(equal, left, right))


def _ordered(on_constants: Operation) -> Operation:
    def on_sequences(left: Any, right: Any) -> Any:
        try:
            return on_constants(as_key(left), as_key(right))
        except NoTruthValue:
            raise WrongType("to order lists of variables, write LexLess or LexLessEq") from None

    return on_sequences


equal = _relation("==", logic.equal, _same_items)
_unequal = _relation("!=", logic.unequal, lambda a, b: logic.negate(_same_items(a, b)))
_less = _relation("<", logic.less, _ordered(operator.lt))
_at_most = _relation("<=", logic.at_most, _ordered(operator.le))


def _contains(item: Any, container: Any, wanted: bool = True) -> Any:
    if type(container) is Array:
        container = container.cells.ravel().tolist()
    if type(item) is Array:
        return item.map(lambda cell: _contains(cell, container, wanted))
    if not isinstance(container, list | tuple | range | dict | str):
        raise WrongType(f"'in' needs a list on its right, not {describe(container)}")
    if type(item) in _SEQUENCES:
        found = _has_row(item, container)
        return found if wanted else logic.negate(found)
    if type(item) in _PLAIN and not (type(item) is str and type(container) is range):
        try:
            return (item in container) is wanted
        except NoTruthValue:
            pass
    elif type(item) is str:
        return not wanted
    return logic.member(item, container if type(container) is range else list(container), wanted)


def _has_row(row: Sequence[Any], rows: Any) -> Any:
    if type(rows) is range:
        return False
    if _PLAIN.issuperset(map(type, row)):
        try:
            return tuple(row) in rows or (type(rows) is not dict and list(row) in rows)
        except NoTruthValue:
            pass
    return logic.any_of([_same_items(row, list(other)) for other in rows])


COMPARISONS: dict[type, Operation] = {
    ast.Eq: equal,
    ast.NotEq: _unequal,
    ast.Lt: _less,
    ast.LtE: _at_most,
    ast.Gt: lambda left, right: _less(right, left),
    ast.GtE: lambda left, right: _at_most(right, left),
    ast.In: _contains,
    ast.NotIn: lambda item, container: _contains(item, container, wanted=False),
}


def is_unknown(value: object) -> bool:
    """Whether the value's truth is beyond Python."""
    return isinstance(value, Expression | Array)


def negation(value: Any) -> Any:
    return ~value if is_unknown(value) else not value


def at(container: Any, index: Any) -> Any:
    """`container[index]`."""
    if type(container) is Array:
        if type(index) is list and 1 < container.ndim == len(index) and not container.axes:
            raise WrongType("a list here could mean one cell or several rows; write x[r, c]")
        return container[index]
    if type(container) is list and type(index) is int and 0 <= index < len(container):
        return container[index]
    return subscript(container, index if type(index) is tuple else (index,))


def at_each(container: Any, *brackets: Any) -> Any:
    """`container[i][j]...`. A variable index waits for those after it, to make one `Element`."""
    waiting: tuple[Any, ...] = ()
    for index in brackets:
        if isinstance(index, Expression) or (waiting and type(index) in _PLAIN):
            waiting += (index,)
        else:
            container, waiting = (
                at(subscript(container, waiting) if waiting else container, index),
                (),
            )
    return subscript(container, waiting) if waiting else container


def unpacked(value: Any, count: int) -> Any:
    if not isinstance(value, list | tuple | range | str | Array):
        raise WrongType(f"cannot split {describe(value)} into {count} names")
    if len(value) != count:
        raise ModelError(f"cannot split {len(value)} values into {count} names")
    return value
