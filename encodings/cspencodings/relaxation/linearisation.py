"""The linear consequences of the constraints that have been encoded.

A variable that is used by value becomes a column for each value, and an entry of a table of
constants becomes a sum over the values of its index. What has no good linear form is left out.
"""

from cspencodings.encoder import Encoder
from cspencodings.primitives import (
    TRUE,
    AllDifferent,
    Circuit,
    Clause,
    Element,
    Linear,
    Primitive,
    View,
    parts,
)
from cspencodings.propagators.specs import Arcs
from cspencodings.relaxation.cliques import covering_cliques
from cspencodings.relaxation.rows import CONSTANT, Form, Rows, combined
from satcore.clock import Deadline

# A cost that is bounded by no sum of this many terms gains nothing over propagation.
FEWEST_TERMS = 8
_MOST_TERMS = 300_000
_MOST_COLUMNS = 30_000


def relax(encoder: Encoder, cost: View, deadline: Deadline) -> bool:
    """Post a relaxation that minimises the cost, if the problem suits one and has none yet."""
    cost = encoder.problem.resolve(cost)
    goal = cost.variable, cost.scale < 0
    if goal in encoder.relaxed or not _is_bounded_by_sum(encoder, cost.variable):
        return False
    encoder.relaxed.add(goal)
    linearisation = _Linearisation(encoder, cost.variable)
    rows = linearisation.rows
    for primitive, when, _ in encoder.constraints:
        deadline.check()
        linearisation.add(primitive, encoder.literal(when))
        if rows.term_count > _MOST_TERMS or len(rows.ranges) > _MOST_COLUMNS:
            return False
    for clique in covering_cliques(linearisation.exclusions, deadline):
        rows.add(rows.count(clique, -1))
    if not any(0 in row.columns for row in rows.rows):
        return False
    encoder.note("costs bounded by a linear relaxation: the search was hard")
    encoder.specs.add(rows.spec(cost.scale < 0, linearisation.tours))
    return True


def _is_bounded_by_sum(encoder: Encoder, variable: int) -> bool:
    """Whether a long sum involves the variable, or one that shares a short sum with it."""
    sums = [p for p, when, _ in encoder.constraints if type(p) is Linear and when == TRUE]
    near = {variable}
    for _ in range(2):
        touching = [p for p in sums if any(x in near for x, _ in p.terms)]
        if any(len(p.terms) + len(p.weights) > FEWEST_TERMS for p in touching):
            return True
        near.update([x for p in touching for x, _ in p.terms])
    return False


class _Linearisation:
    def __init__(self, encoder: Encoder, cost: int) -> None:
        self.rows = Rows(encoder)
        self.tours: list[Arcs] = []
        # Pairs of literals that are not both true.
        self.exclusions: list[tuple[int, int]] = []
        self._encoder = encoder
        self._forms = {cost: self.rows.integer(cost)}
        self._linked: set[int] = set()
        self._by_value: set[int] = set()
        self._lookups: dict[int, Element] = {}
        for primitive, when, _ in encoder.constraints:
            self._observe(primitive, when)

    def _observe(self, primitive: Primitive, when: int) -> None:
        problem = self._encoder.problem
        views, literals = parts(primitive)
        atoms = [problem.atoms[abs(literal)] for literal in (*literals, when)]
        self._by_value.update([atom.variable for atom in atoms if atom.is_equality])
        if isinstance(primitive, AllDifferent | Circuit):
            self._by_value.update([view.variable for view in views])
        elif type(primitive) is Element and len(primitive.indices) == 1:
            self._by_value.add(primitive.indices[0].variable)
            if when == TRUE and primitive.result.scale == 1 and self._is_lookup(primitive):
                self._lookups[primitive.result.variable] = primitive

    def _is_lookup(self, element: Element) -> bool:
        return all(self._encoder.problem.size(view) == 1 for view in element.array)

    def add(self, primitive: Primitive, when: int) -> None:
        match primitive:
            case Clause(literals):
                self._add_clause([*map(self._literal, literals), -when])
            case Linear(terms, weights, "<=" | "==" as relation, bound):
                forms = [(self._variable(x), coefficient) for x, coefficient in terms]
                forms += [(self.rows.literal(self._literal(x)), weight) for x, weight in weights]
                self.rows.add(combined(forms, -bound), when, relation == "==")
            case AllDifferent() if when == TRUE:
                self._add_all_different(primitive)
            case Element(indices=[_]) if when == TRUE:
                self._add_element(primitive)
            case Circuit(views, False) if when == TRUE and len(views) > 2:
                self._add_tour(views)

    def _add_clause(self, literals: list[int]) -> None:
        literals = [literal for literal in literals if literal != -TRUE]
        if len(literals) == 2:
            self.exclusions.append((-literals[0], -literals[1]))
        else:
            self.rows.add(combined([(self.rows.count(literals), -1)], 1))

    def _add_all_different(self, different: AllDifferent) -> None:
        if not all(map(self._has_values, different.views)):
            return
        takers: dict[int | None, list[int]] = {}
        for view in different.views:
            for value, literal in self._values(view).items():
                takers.setdefault(value, []).append(literal)
        is_permutation = different.exempt is None and len(takers) == len(different.views)
        takers.pop(different.exempt, None)
        for literals in takers.values():
            if len(literals) == 2 and not is_permutation:
                self.exclusions.append((literals[0], literals[1]))
            else:
                self.rows.add(self.rows.count(literals, -1), TRUE, is_permutation)

    def _add_element(self, element: Element) -> None:
        array, _, (index,), result = element
        if not self._has_values(index):
            return
        if self._is_lookup(element):
            difference = combined([(self._view(result), 1), (self._entry(element), -1)])
            self.rows.add(difference, TRUE, is_exact=True)
            return
        for position, chosen in self._values(index).items():
            if 0 <= position < len(array):
                difference = combined([(self._view(result), 1), (self._view(array[position]), -1)])
                self.rows.add(difference, chosen, is_exact=True)

    def _entry(self, lookup: Element) -> Form:
        array, bounds = lookup.array, self._encoder.problem.bounds
        return combined(
            (self.rows.literal(chosen), bounds(array[position])[0])
            for position, chosen in self._values(lookup.indices[0]).items()
            if 0 <= position < len(array)
        )

    def _add_tour(self, views: tuple[View, ...]) -> None:
        if all(map(self._has_values, views)):
            arcs = [
                (tail, head, self.rows.column(literal))
                for tail, view in enumerate(views)
                for head, literal in self._values(view).items()
                if head != tail and 0 <= head < len(views)
            ]
            self.tours.append(Arcs(len(views), arcs))

    def _has_values(self, view: View) -> bool:
        integer = self._encoder.integer(view.variable)
        return integer.has_values or integer.domain.size <= 2

    def _values(self, view: View) -> dict[int, int]:
        """The literal of each value. Rows then tie them to the variable."""
        self._variable(view.variable)
        return self._encoder.values(view)

    def _view(self, view: View) -> Form:
        return combined([(self._variable(view.variable), view.scale)], view.offset)

    def _variable(self, variable: int) -> Form:
        if variable not in self._forms:
            self._forms[variable] = self._new_form(variable)
        return self._forms[variable]

    def _new_form(self, variable: int) -> Form:
        rows, lookup = self.rows, self._lookups.pop(variable, None)
        integer = self._encoder.integer(variable)
        low, high = integer.domain.low, integer.domain.high
        if integer.domain.size <= 2:
            return combined([(rows.literal(-integer.at_most(low)), high - low)], low)
        if variable in self._by_value and integer.has_values:
            values = integer.values()
            rows.add(rows.count(values.values(), -1), TRUE, is_exact=True)
            return combined([(rows.literal(x), value - low) for value, x in values.items()], low)
        if lookup and self._has_values(lookup.indices[0]):
            return combined([(self._entry(lookup), 1), ({CONSTANT: lookup.result.offset}, -1)])
        return rows.integer(variable)

    def _literal(self, flat: int) -> int:
        """The clause literal. Rows then tie it to its variable."""
        encoder, atom = self._encoder, abs(flat)
        if atom not in self._linked:
            self._linked.add(atom)
            variable, is_equality, value = encoder.problem.atoms[atom]
            view = encoder.problem.resolve(View(variable))
            if encoder.integer(view.variable).domain.size > 2:
                self._link(view, is_equality, value, encoder.literal(atom))
        return encoder.literal(flat)

    def _link(self, view: View, is_equality: bool, value: int, literal: int) -> None:
        rows = self.rows
        if view.variable in self._by_value and self._has_values(view):
            self._variable(view.variable)
            if not is_equality:
                below = [x for v, x in self._values(view).items() if v <= value]
                rows.add(rows.count([*below, -literal], -1), TRUE, is_exact=True)
            return
        rows.add(combined([(self._view(view), 1)], -value), literal, is_equality)
        if not is_equality:
            rows.add(combined([(self._view(view), -1)], value + 1), -literal)
