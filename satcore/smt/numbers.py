"""Exact numbers: Python's integers, and rationals from gmpy2 if it is installed."""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from fractions import Fraction

# gmpy2's rationals behave as Fraction does, so one name serves for both.
Number: TypeAlias = "int | Fraction"


@cache
def _rational_type() -> "Callable[[Number, Number], Fraction]":
    try:
        from gmpy2 import mpq as rational
    except ImportError:
        from fractions import Fraction

        return Fraction
    return rational  # type: ignore[no-any-return]


def divide(dividend: Number, divisor: Number) -> Number:
    """The exact quotient. A whole one is an int, so most problems never load rationals."""
    whole, rest = divmod(dividend, divisor)
    return _rational_type()(dividend, divisor) if rest else int(whole)


def floor(number: Number) -> int:
    return int(number.numerator // number.denominator)


def ceiling(number: Number) -> int:
    return -floor(-number)
