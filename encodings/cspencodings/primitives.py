"""The few kinds of constraint that a flat problem is made of.

A *literal* is the signed number of an atom of the problem, `x == v` or `x <= v`. A *view* is
`scale * variable + offset`. Variable 0 is always zero, so a constant is a view too.
"""

from collections.abc import Callable
from typing import NamedTuple

TRUE = 1
FALSE = -1


class View(NamedTuple):
    variable: int
    scale: int = 1
    offset: int = 0

    def transformed(self, scale: int = 1, offset: int = 0) -> "View":
        """`scale * self + offset`."""
        if self.variable == 0 or scale == 0:
            return View(0, 1, self.offset * scale + offset)
        return View(self.variable, self.scale * scale, self.offset * scale + offset)


def constant(value: int) -> View:
    return View(0, 1, value)


ZERO = constant(0)
Views = tuple[View, ...]
Pairs = tuple[tuple[int, int], ...]


class Clause(NamedTuple):
    literals: tuple[int, ...]


class Linear(NamedTuple):
    """A sum of (variable, coefficient) terms and (literal, positive weight) terms, against a bound.

    Both are sorted and free of repeats. `relation` is "<=", "==" or "!=".
    """

    terms: Pairs
    weights: Pairs
    relation: str
    bound: int


class AllDifferent(NamedTuple):
    """The views differ, except that any number may take the `exempt` value."""

    views: Views
    exempt: int | None = None


class Maximum(NamedTuple):
    """`result <= max(operands)`. The other half is linear; `exact` says that it is posted too."""

    operands: Views
    result: View = ZERO
    exact: bool = False


class Product(NamedTuple):
    left: View
    right: View
    result: View = ZERO


class Division(NamedTuple):
    """`dividend == quotient * divisor + remainder`, rounding down. The divisor is never zero.

    Separate linear constraints keep the remainder between zero and the divisor.
    """

    dividend: View
    divisor: View
    quotient: View = ZERO
    remainder: View = ZERO


class Element(NamedTuple):
    """`result == array[indices]`, row by row. No index can lie outside the shape."""

    array: Views
    shape: tuple[int, ...]
    indices: Views
    result: View = ZERO


class Table(NamedTuple):
    views: Views
    rows: tuple[tuple[int, ...], ...]
    allowed: bool


class Regular(NamedTuple):
    """States are numbered from 0, which is the start. Transitions are (state, value, state)."""

    views: Views
    transitions: tuple[tuple[int, int, int], ...]
    accepting: tuple[int, ...]


class Circuit(NamedTuple):
    """One cycle through all nodes or, if `partial`, through those not pointing at themselves."""

    views: Views
    partial: bool


class Task(NamedTuple):
    start: View
    duration: View
    demand: View
    present: int


class NoOverlap(NamedTuple):
    tasks: tuple[Task, ...]


class Cumulative(NamedTuple):
    tasks: tuple[Task, ...]
    capacity: View


class Connected(NamedTuple):
    nodes: tuple[int, ...]
    edges: Pairs


Primitive = (
    Clause
    | Linear
    | AllDifferent
    | Maximum
    | Product
    | Division
    | Element
    | Table
    | Regular
    | Circuit
    | NoOverlap
    | Cumulative
    | Connected
)


class Constraint(NamedTuple):
    """A primitive that holds whenever `when` does. `origin` is the caller's, for messages."""

    primitive: Primitive
    when: int = TRUE
    origin: object = None


def substituted(
    primitive: Primitive, view: Callable[[View], View], literal: Callable[[int], int]
) -> Primitive:
    """The primitive over other views and literals, with unordered parts sorted.

    Linear constraints need the problem to be normalised again: see `LinearSum.of`.
    """

    def tasks(old: tuple[Task, ...]) -> tuple[Task, ...]:
        new = [
            Task(view(t.start), view(t.duration), view(t.demand), literal(t.present)) for t in old
        ]
        return tuple(sorted(new))

    match primitive:
        case Clause(literals):
            return Clause(tuple(sorted(map(literal, literals))))
        case AllDifferent(views, exempt):
            return all_different(list(map(view, views)), exempt)
        case Maximum(operands, result, exact):
            return Maximum(tuple(sorted(map(view, operands))), view(result), exact)
        case Product(left, right, result):
            left, right = sorted((view(left), view(right)))
            return Product(left, right, view(result))
        case Division():
            return Division(*map(view, primitive))
        case Element(array, shape, indices, result):
            return Element(tuple(map(view, array)), shape, tuple(map(view, indices)), view(result))
        case Table() | Regular() | Circuit():
            return primitive._replace(views=tuple(map(view, primitive.views)))
        case NoOverlap():
            return NoOverlap(tasks(primitive.tasks))
        case Cumulative():
            return Cumulative(tasks(primitive.tasks), view(primitive.capacity))
        case Connected(nodes, edges):
            return Connected(tuple(map(literal, nodes)), edges)
    raise TypeError(type(primitive).__name__)


def all_different(views: list[View], exempt: int | None = None) -> AllDifferent:
    """The canonical form: sorted, and a pair shifted so that its first view has no offset."""
    views.sort()
    if len(views) == 2 and exempt is None and (shift := views[0].offset):
        views = [view.transformed(1, -shift) for view in views]
    return AllDifferent(tuple(views), exempt)


def parts(primitive: Primitive) -> tuple[Views, tuple[int, ...]]:
    """The views and the literals that a primitive mentions."""
    match primitive:
        case AllDifferent() | Table() | Regular() | Circuit():
            return primitive.views, ()
        case Clause(literals):
            return (), literals
        case Linear(terms, weights):
            views = tuple([View(variable, scale) for variable, scale in terms])
            return views, tuple([literal for literal, _ in weights])
        case Maximum(operands, result):
            return (*operands, result), ()
        case Product() | Division():
            return tuple(primitive), ()
        case Element(array, _, indices, result):
            return (*array, *indices, result), ()
        case NoOverlap() | Cumulative():
            views = tuple([view for task in primitive.tasks for view in task[:3]])
            extra = (primitive.capacity,) if isinstance(primitive, Cumulative) else ()
            return views + extra, tuple([task.present for task in primitive.tasks])
        case Connected(nodes):
            return (), nodes
