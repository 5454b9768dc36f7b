"""Linear integer arithmetic: what to do when simplex has found a point that is not whole.

Every step adds a lemma or an atom to split on, so the SAT core does the branching and learns
from it. The divisibility test and rounding come first; then cuts and branches take turns.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import gcd
from typing import NamedTuple

from satcore.clock import Deadline
from satcore.smt.encoding.clauses import Clauses
from satcore.smt.encoding.linear import Bounds, normal_form
from satcore.smt.numbers import Number, divide, floor
from satcore.smt.theories.lattice import Lattice

# A new row with larger coefficients slows every later pivot more than it helps.
MAX_COEFFICIENT = 1 << 16
_THIN = 16


class Limit(NamedTuple):
    value: Number
    literal: int


class Vertex(NamedTuple):
    """Where simplex stopped: for each column its value, and the bounds in force."""

    values: list[Number]
    lowers: dict[int, Limit]
    uppers: dict[int, Limit]
    row: Callable[[int], dict[int, Number]]
    """A basic column as a sum of the others."""


class Integers:
    def __init__(self, bounds: Bounds, clauses: Clauses) -> None:
        self._bounds = bounds
        self._clauses = clauses
        self._rounds = 0
        self._derived: set[int] = set()

    def fractional(self, values: list[Number]) -> list[int]:
        """The integer variables whose values are not whole."""
        is_integer = self._bounds.is_integer
        return [x for x in self._bounds.variables if is_integer[x] and values[x].denominator != 1]

    def settle(
        self, vertex: Vertex, truths: Sequence[bool], deadline: Deadline
    ) -> list[Number] | None:
        """A whole point near the vertex that suits the atoms; or None, with the vertex excluded."""
        bounds = self._bounds
        self._rounds += 1
        columns, atoms = len(bounds.forms), len(bounds.atoms)
        lattice = Lattice(column for column in bounds.variables if bounds.is_integer[column])
        if not self._test_divisibility(vertex, lattice, deadline):
            point = self._rounded(vertex, lattice)
            if bounds.agree(point, truths):
                return point
            self._exclude(vertex, lattice, deadline)
        self._derived.update(range(columns, len(bounds.forms)))
        bounds.auxiliary.update(atom.variable for atom in bounds.atoms[atoms:])
        return None

    def _rounded(self, vertex: Vertex, lattice: Lattice) -> list[Number]:
        """Rounding the parameters, and not the variables, keeps the equations true."""
        nearest = {
            parameter: floor(2 * _value(vertex, meaning) + 1) // 2
            for parameter, meaning in lattice.meanings.items()
        }
        point = list(vertex.values)
        for column, form in enumerate(self._bounds.forms):
            if column in nearest:
                point[column] = sum(c * nearest[key] for key, c in lattice.express(form).items())
            else:
                point[column] = sum(c * point[variable] for variable, c in form)
        return point

    def _exclude(self, vertex: Vertex, lattice: Lattice, deadline: Deadline) -> None:
        fractional = self.fractional(vertex.values)
        turn = self._rounds % 4
        if turn == 1 and self._branch_on_face(vertex, lattice, deadline):
            return
        if turn == 2 and self._narrow(vertex):
            return
        if turn == 3 and any(self._cut(vertex, column) for column in fractional):
            return
        column = min(fractional, key=lambda column: _width(vertex, column))
        self._branch({column: 1}, vertex.values[column])

    def _narrow(self, vertex: Vertex) -> bool:
        """Split the thinnest slab. Once it is an equation, the divisibility test deals with it."""
        slabs = [
            (width, column)
            for column in (vertex.lowers.keys() & vertex.uppers.keys()) - self._derived
            if self._bounds.is_integer[column] and 0 < (width := _width(vertex, column)[1]) <= _THIN
        ]
        if slabs:
            column = min(slabs)[1]
            value = min(vertex.values[column], vertex.uppers[column].value - 1)
            self._branch(dict(self._bounds.forms[column]), value)
        return bool(slabs)

    def _branch(self, addends: Mapping[int, Number], value: Number) -> None:
        """The side nearer to zero goes first, so that an unbounded search does not drift off."""
        below = self._bounds.at_most(addends, floor(value))
        self._clauses.preferred.append(below if value > 0 else -below)

    def _test_divisibility(self, vertex: Vertex, lattice: Lattice, deadline: Deadline) -> bool:
        """Solve the equations over the integers, and round other bounds to what they allow."""
        bounds = self._bounds
        reasons: dict[int, frozenset[int]] = {}
        pinned_values: dict[int, int] = {}
        bounded = [column for column in vertex.lowers | vertex.uppers if bounds.is_integer[column]]
        equations = [column for column in bounded if _width(vertex, column) == (False, 0)]
        for column in sorted(equations, key=lambda column: len(bounds.forms[column])):
            deadline.check()
            parameter = lattice.pin(bounds.forms[column])
            if parameter is None:
                continue
            own = frozenset([vertex.lowers[column].literal, vertex.uppers[column].literal])
            others = lattice.express(bounds.forms[column]).keys() - {parameter}
            reasons[parameter] = own.union(*[reasons[other] for other in others])
            value = _value(vertex, lattice.meanings[parameter])
            if value.denominator != 1:
                self._add_lemma(reasons[parameter])
                return True
            pinned_values[parameter] = int(value)
        rounded = False
        for column in bounded if equations else ():
            vector = lattice.express(bounds.forms[column])
            step = gcd(*[value for key, value in vector.items() if key not in reasons])
            if step > 1:
                used = vector.keys() & reasons.keys()
                offset = sum(vector[key] * pinned_values[key] for key in used)
                because = [literal for key in used for literal in reasons[key]]
                rounded |= self._round_bounds(vertex, column, step, offset, because)
        return rounded

    def _round_bounds(
        self, vertex: Vertex, column: int, step: int, offset: int, because: list[int]
    ) -> bool:
        """The column is `offset` plus a multiple of `step`. True if a bound moves past it."""
        addends = dict(self._bounds.forms[column])
        value = vertex.values[column]
        if (lower := vertex.lowers.get(column)) and value < (
            least := lower.value + (offset - lower.value) % step
        ):
            self._add_lemma([lower.literal, *because], self._bounds.at_least(addends, least))
            return True
        if (upper := vertex.uppers.get(column)) and value > (
            most := upper.value - (upper.value - offset) % step
        ):
            self._add_lemma([upper.literal, *because], self._bounds.at_most(addends, most))
            return True
        return False

    def _branch_on_face(self, vertex: Vertex, lattice: Lattice, deadline: Deadline) -> bool:
        """Split on a sum that is fractional on the whole face where the tight bounds meet.

        This is "cuts from proofs" (Dillig, Dillig and Aiken). It ends on thin unbounded regions,
        where splitting on single variables never would.
        """
        bounds = self._bounds
        tight = [
            column
            for limits in (vertex.lowers, vertex.uppers)
            for column, limit in limits.items()
            if bounds.is_integer[column] and limit.value == vertex.values[column]
        ]
        for column in sorted(tight, key=lambda c: (c in self._derived, len(bounds.forms[c]))):
            deadline.check()
            parameter = lattice.pin(bounds.forms[column])
            if parameter is not None and self._branch_on(vertex, lattice.meanings[parameter]):
                return True
        return any(self._branch_on(vertex, addends) for addends in lattice.meanings.values())

    def _branch_on(self, vertex: Vertex, addends: dict[int, int]) -> bool:
        value = _value(vertex, addends)
        if value.denominator == 1 or max(map(abs, addends.values())) > MAX_COEFFICIENT:
            return False
        self._branch(addends, value)
        return True

    def _cut(self, vertex: Vertex, basic: int) -> bool:
        """Gomory's mixed-integer cut from a row, if its columns all sit on bounds."""
        bounds = self._bounds
        gap = vertex.values[basic] % 1
        addends: dict[int, Number] = {}
        least: Number = 1
        because = []
        for column, coefficient in vertex.row(basic).items():
            value, is_integer = vertex.values[column], bounds.is_integer[column]
            if is_integer and coefficient.denominator == 1 and value.denominator == 1:
                continue
            lower, upper = vertex.lowers.get(column), vertex.uppers.get(column)
            limit, sign = (lower, 1) if lower and lower.value == value else (upper, -1)
            if limit is None or limit.value != value:
                return False
            weight = sign * _cut_weight(-sign * coefficient, gap, is_integer)
            least += weight * value
            because.append(limit.literal)
            for variable, factor in bounds.forms[column]:
                addends[variable] = addends.get(variable, 0) + weight * factor
        form, _ = normal_form(addends)
        if not because or any(abs(factor) > MAX_COEFFICIENT for _, factor in form):
            return False
        self._add_lemma(because, bounds.at_least(addends, least))
        return True

    def _add_lemma(self, premises: Iterable[int], *conclusion: int) -> None:
        self._clauses.add(*[-literal for literal in sorted(set(premises))], *conclusion)


def _cut_weight(coefficient: Number, gap: Number, is_integer: bool) -> Number:
    if is_integer:
        coefficient %= 1
        coefficient -= coefficient > gap
    return divide(coefficient, gap) if coefficient >= 0 else divide(-coefficient, 1 - gap)


def _value(vertex: Vertex, addends: dict[int, int]) -> Number:
    return sum(factor * vertex.values[variable] for variable, factor in addends.items())


def _width(vertex: Vertex, column: int) -> tuple[bool, Number]:
    """Whether the column lacks a bound, and if not, how far apart its bounds are."""
    lower, upper = vertex.lowers.get(column), vertex.uppers.get(column)
    return (False, upper.value - lower.value) if lower and upper else (True, 0)
