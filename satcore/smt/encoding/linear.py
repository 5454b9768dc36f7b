"""Arithmetic terms as sums, and the bounds on sums that are the atoms of arithmetic."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from math import gcd, lcm
from typing import NamedTuple

from satcore.smt import terms
from satcore.smt.encoding.clauses import FALSE, TRUE, Clauses
from satcore.smt.numbers import Number, ceiling, divide, floor
from satcore.smt.terms import Term

# Pairs of a variable's column and its coefficient, in rising order of columns. The coefficients
# have no common divisor, and the first is positive.
Form = tuple[tuple[int, int], ...]


def linearize(weights: Mapping[Term, Number]) -> tuple[dict[Term, Number], Number]:
    """A weighted sum of terms, as coefficients of terms that are not sums, and a constant."""
    weights = dict(weights)
    # Newest first, so that a shared subterm is expanded once, with its whole weight.
    heap = sorted((-term.serial, term) for term in weights)
    coefficients: dict[Term, Number] = {}
    constant: Number = 0
    while heap:
        term = heappop(heap)[1]
        weight = weights[term]
        if term.operator == terms.VALUE:
            constant += weight * term.payload
        elif term.operator in (terms.ADD, terms.SCALE):
            share = weight * term.payload if term.operator == terms.SCALE else weight
            for argument in term.arguments:
                if argument not in weights:
                    heappush(heap, (-argument.serial, argument))
                weights[argument] = weights.get(argument, 0) + share
        elif weight:
            coefficients[term] = weight
    return coefficients, constant


def difference(left: Term, right: Term) -> tuple[dict[Term, Number], Number]:
    return linearize({left: 1, right: -1} if left is not right else {})


def normal_form(addends: Mapping[int, Number]) -> tuple[Form, Number]:
    """The form and the factor whose product is the sum."""
    pairs = sorted([pair for pair in addends.items() if pair[1]])
    if not pairs:
        return (), 1
    multiple = lcm(*[int(coefficient.denominator) for _, coefficient in pairs])
    whole = [int(coefficient * multiple) for _, coefficient in pairs]
    divisor = gcd(*whole) if whole[0] > 0 else -gcd(*whole)
    form = tuple([(pair[0], coefficient // divisor) for pair, coefficient in zip(pairs, whole)])
    return form, divide(divisor, multiple)


class Atom(NamedTuple):
    """`column <= bound + nudge * δ`, for a tiny positive δ. The nudge is -1 if strict, else 0."""

    bound: Number
    nudge: int
    column: int
    variable: int


class Bounds:
    """Every variable, and every form that an atom bounds, has a column."""

    def __init__(self, clauses: Clauses) -> None:
        self.forms: list[Form] = []
        self.is_integer: list[bool] = []
        self.variables: list[int] = []
        self.atoms: list[Atom] = []
        self.shared: set[int] = set()
        """The columns of the variables that other theories see too."""
        self.auxiliary: set[int] = set()
        """The variables of atoms that only guide the search, so that a model may break them."""
        self._clauses = clauses
        self._columns: dict[Form, int] = {}
        self.ladders: list[list[Atom]] = []

    def new_variable(self, is_integer: bool) -> int:
        self.variables.append(len(self.forms))
        return self._new_column(((len(self.forms), 1),), is_integer)

    def _new_column(self, form: Form, is_integer: bool) -> int:
        self._columns[form] = len(self.forms)
        self.forms.append(form)
        self.is_integer.append(is_integer)
        self.ladders.append([])
        return self._columns[form]

    def agree(self, values: Sequence[Number], truths: Sequence[bool]) -> bool:
        """Whether values of the columns give the atoms these truth values."""
        return all(
            ((values[column], 0) <= (bound, nudge)) == truths[variable]
            for bound, nudge, column, variable in self.atoms
            if variable not in self.auxiliary
        )

    def at_least(self, addends: Mapping[int, Number], bound: Number) -> int:
        return -self.at_most(addends, bound, strict=True)

    def at_most(self, addends: Mapping[int, Number], bound: Number, strict: bool = False) -> int:
        """The literal that bounds a sum, given as coefficients of the columns of variables."""
        form, factor = normal_form(addends)
        if not form:
            return TRUE if bound > 0 or (bound == 0 and not strict) else FALSE
        column = self._columns.get(form)
        if column is None:
            column = self._new_column(form, all(self.is_integer[part] for part, _ in form))
        if factor > 0:
            return self._atom(column, divide(bound, factor), strict)
        return -self._atom(column, divide(bound, factor), not strict)

    def _atom(self, column: int, bound: Number, strict: bool) -> int:
        """A new atom is tied to its neighbours, so that clauses propagate along each column."""
        if self.is_integer[column]:
            bound, strict = ceiling(bound) - 1 if strict else floor(bound), False
        ladder = self.ladders[column]
        place = bisect_left(ladder, (bound, -strict))
        if place < len(ladder) and ladder[place][:2] == (bound, -strict):
            self.auxiliary.discard(ladder[place].variable)
            return ladder[place].variable
        atom = Atom(bound, -strict, column, self._clauses.new_variable())
        if place > 0:
            self._clauses.add(-ladder[place - 1].variable, atom.variable)
        if place < len(ladder):
            self._clauses.add(-atom.variable, ladder[place].variable)
        ladder.insert(place, atom)
        self.atoms.append(atom)
        return atom.variable
