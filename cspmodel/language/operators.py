"""Python's operators, for expressions and, element by element, for arrays of them."""

from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from cspmodel.language.errors import NoTruthValue, WrongType

_SPELLINGS = """\
an expression over variables has no truth value until it is solved
    for  a or b, a and b, not a    write  a | b, a & b, ~a  (comparisons in brackets)
    for  2 <= x <= 4               write  (2 <= x) & (x <= 4)
    for  x in [1, 4]               write  x.is_in([1, 4]) or Any(x == 1, x == 4)
    for  max, min, all, any        write  Max, Min, All, Any
    for  a if c else b, if c: ...  write  IfThenElse(c, a, b), implies(c, ...)"""


def apply(function: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    if type(left) in _ARRAY_TYPES or type(right) in _ARRAY_TYPES:
        return arrays.elementwise(function, left, right)
    return function(left, right)


def _apply_unary(function: Callable[[Any], Any], operand: Any) -> Any:
    return operand.map(function) if type(operand) is arrays.Array else function(operand)


class Operators:
    __slots__ = ()

    # Makes NumPy hand `array + x` and `numpy.int64(3) * x` over to the reflected methods here.
    __array_ufunc__ = None
    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise NoTruthValue(_SPELLINGS)

    def __index__(self) -> NoReturn:
        raise WrongType(
            "an expression over variables is not a constant integer; "
            "to index a list with one, write Element(items, index)"
        )

    def __truediv__(self, other: object) -> NoReturn:
        raise WrongType("'/' gives a float; write '//' to divide and round down")

    __rtruediv__ = __truediv__

    def __add__(self, other: object) -> Any:
        return apply(arithmetic.add, self, other)

    def __radd__(self, other: object) -> Any:
        return apply(arithmetic.add, other, self)

    def __sub__(self, other: object) -> Any:
        return apply(arithmetic.subtract, self, other)

    def __rsub__(self, other: object) -> Any:
        return apply(arithmetic.subtract, other, self)

    def __mul__(self, other: object) -> Any:
        return apply(arithmetic.multiply, self, other)

    def __rmul__(self, other: object) -> Any:
        return apply(arithmetic.multiply, other, self)

    def __floordiv__(self, other: object) -> Any:
        return apply(arithmetic.divide, self, other)

    def __rfloordiv__(self, other: object) -> Any:
        return apply(arithmetic.divide, other, self)

    def __mod__(self, other: object) -> Any:
        return apply(arithmetic.remainder, self, other)

    def __rmod__(self, other: object) -> Any:
        return apply(arithmetic.remainder, other, self)

    def __pow__(self, other: object) -> Any:
        return apply(arithmetic.power, self, other)

    def __rpow__(self, other: object) -> Any:
        return apply(arithmetic.power, other, self)

    def __neg__(self) -> Any:
        return apply(arithmetic.multiply, -1, self)

    def __pos__(self) -> Any:
        return apply(arithmetic.multiply, 1, self)

    def __abs__(self) -> Any:
        return _apply_unary(arithmetic.absolute, self)

    def __eq__(self, other: object) -> Any:
        return apply(logic.equal, self, other)

    def __ne__(self, other: object) -> Any:
        return apply(logic.unequal, self, other)

    def __lt__(self, other: object) -> Any:
        return apply(logic.less, self, other)

    def __le__(self, other: object) -> Any:
        return apply(logic.at_most, self, other)

    def __gt__(self, other: object) -> Any:
        return apply(logic.less, other, self)

    def __ge__(self, other: object) -> Any:
        return apply(logic.at_most, other, self)

    def __and__(self, other: object) -> Any:
        return apply(logic.both, self, other)

    def __rand__(self, other: object) -> Any:
        return apply(logic.both, other, self)

    def __or__(self, other: object) -> Any:
        return apply(logic.either, self, other)

    def __ror__(self, other: object) -> Any:
        return apply(logic.either, other, self)

    def __xor__(self, other: object) -> Any:
        return apply(logic.exactly_one_of, self, other)

    __rxor__ = __xor__

    def __invert__(self) -> Any:
        return _apply_unary(logic.negate, self)

    @property
    def value(self) -> NoReturn:
        raise AttributeError("values live in results: result = model.solve(), then result[x]")

    def implies(self, consequence: object) -> Any:
        """True unless this holds and the consequence does not."""
        return apply(logic.implication, self, consequence)

    def is_in(self, values: object) -> Any:
        """Whether this is one of the values: Python's `in`, which cannot be overloaded."""
        choices = operands.flatten(values)
        return _apply_unary(lambda item: logic.member(item, choices), self)


from cspmodel.language import arithmetic, arrays, logic, operands  # noqa: E402

_ARRAY_TYPES = frozenset([arrays.Array, np.ndarray])
