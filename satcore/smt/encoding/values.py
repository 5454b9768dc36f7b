"""Disequalities of integers that have few values.

Bounds cannot make a hole in a range, so `x != y` tells arithmetic next to nothing. Clauses that
forbid each pair of clashing values let unit propagation do the work.
"""

from collections.abc import Callable, Iterator

from satcore.smt import terms
from satcore.smt.encoding.linear import difference
from satcore.smt.terms import INT, Term

MAX_VALUES = 64
_ZERO = terms.number(0, INT)


def _as_difference(relation: Term) -> tuple[Term, Term, int] | None:
    """The x, y and c for which the relation holds between `x - y` and `c`. One may be zero."""
    if relation.arguments[0].sort != INT:
        return None
    addends, constant = difference(*relation.arguments)
    if sorted(addends.values()) not in ([-1, 1], [-1], [1]):
        return None
    by_sign = {coefficient: term for term, coefficient in addends.items()}
    return by_sign.get(1, _ZERO), by_sign.get(-1, _ZERO), -int(constant)


class FewValues:
    """Values count from an origin: zero, or a variable that difference logic has in its place."""

    def __init__(self, literal_of: Callable[[Term], int]) -> None:
        self._literal_of = literal_of
        self._highest: dict[Term, dict[Term, int]] = {}
        self._literals: dict[tuple[Term, Term, int], int] = {}

    def note(self, comparison: Term, holds: bool) -> None:
        """Take an asserted `<=` as a hint. The clauses are valid even if it is retracted."""
        if found := _as_difference(comparison):
            x, y, bound = found if holds else (found[1], found[0], -found[2] - 1)
            highest = self._highest.setdefault(x, {})
            highest[y] = min(bound, highest.get(y, bound))

    def clashes(self, equality: Term) -> Iterator[tuple[int, int]]:
        """Pairs of literals that together make the equality true."""
        x, y, gap = _as_difference(equality) or (_ZERO, _ZERO, 0)
        for origin in self._highest.get(x, ()) if x is not y else ():
            if (others := self._span(y, origin)) and (own := self._span(x, origin)):
                for value in own:
                    if value - gap in others:
                        yield self._has(x, origin, value), self._has(y, origin, value - gap)
                return

    def _span(self, term: Term, origin: Term) -> range:
        high = self._highest.get(term, {}).get(origin)
        minus_low = self._highest.get(origin, {}).get(term)
        if high is None or minus_low is None or high + minus_low >= MAX_VALUES:
            return range(0)
        return range(-minus_low, high + 1)

    def _has(self, term: Term, origin: Term, value: int) -> int:
        key = (term, origin, value)
        if key not in self._literals:
            shifted = terms.make(terms.ADD, (origin, terms.number(value, INT)), INT)
            self._literals[key] = self._literal_of(terms.equality(term, shifted))
        return self._literals[key]
