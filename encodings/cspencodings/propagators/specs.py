"""What the encoder asks of the propagation engine, as plain data.

Literals are DIMACS integers, and literal 1 is always true. A constraint holds whenever its `when`
literal is true. Integers are numbered from 0 in the order of their `NewInteger`. An *operand* is
`2 * number` for an integer and `2 * number + 1` for its negation. A constant is a fixed integer.
The encoder keeps every bound, and every sum of bounds that a constraint implies, below 2**62.
"""

from collections.abc import Sequence
from typing import NamedTuple


class NewInteger(NamedTuple):
    low: int
    high: int


class BoundLiterals(NamedTuple):
    """`literals[i]` is true exactly when `operand <= values[i]`.

    An integer may have a literal for every value, for a few or for none, and may gain more between
    searches. One literal may serve several integers, and one bound may have several literals.
    """

    operand: int
    values: Sequence[int]
    literals: Sequence[int]


class LinearBound(NamedTuple):
    """`sum(coefficients * operands) + sum(weights of the true literals) <= bound`.

    Coefficients and weights are positive.
    """

    coefficients: Sequence[int]
    operands: Sequence[int]
    weights: Sequence[int]
    literals: Sequence[int]
    bound: int
    when: int


class Precedence(NamedTuple):
    """`before + delay <= after`. The delay may be zero or negative."""

    before: int
    delay: int
    after: int
    when: int


class Disjunctive(NamedTuple):
    """No two present tasks overlap. Durations are positive constants.

    It only strengthens: the encoder also gives each pair of tasks its ordering `Precedence`s.
    """

    starts: Sequence[int]
    durations: Sequence[int]
    present: Sequence[int]


class Timetable(NamedTuple):
    """Present tasks never use more than the capacity. All but `present` are operands, and
    durations, demands and capacity are never negative. A task of no length uses nothing."""

    starts: Sequence[int]
    durations: Sequence[int]
    demands: Sequence[int]
    capacity: int
    present: Sequence[int]


class Matching(NamedTuple):
    """AllDifferent on value literals: `literals[i]` says that `variables[i]` takes `values[i]`.

    Variables and values are numbered from 0. It only strengthens: clauses already say that each
    variable takes one of its values, and each value at most one variable.
    """

    variables: Sequence[int]
    values: Sequence[int]
    literals: Sequence[int]
    when: int


class HallIntervals(NamedTuple):
    """AllDifferent on the bounds of `operands[i] + offsets[i]`. Complete once all are fixed."""

    operands: Sequence[int]
    offsets: Sequence[int]
    when: int


class Tour(NamedTuple):
    """The true arcs form one cycle, and a node with a true arc to itself stays out of it.

    `literals[i]` is the arc from `tails[i]` to `heads[i]`. Clauses already give each node exactly
    one arc out, and under `when` exactly one in. All nodes may stay out, if they have such arcs.
    """

    node_count: int
    tails: Sequence[int]
    heads: Sequence[int]
    literals: Sequence[int]
    when: int


class Connectivity(NamedTuple):
    """The nodes whose literal is true form at most one component of the undirected graph."""

    nodes: Sequence[int]
    edges: Sequence[tuple[int, int]]
    when: int


class Row(NamedTuple):
    """`low <= sum(factors * columns) <= high`, with no column twice."""

    columns: Sequence[int]
    factors: Sequence[int]
    low: int
    high: int


class Arcs(NamedTuple):
    """The arcs, as (tail, head, column), whose column is 1 form one cycle through all nodes."""

    node_count: int
    arcs: Sequence[tuple[int, int, int]]


class Relaxation(NamedTuple):
    """Rows and tours that follow from the other constraints, so it only strengthens.

    Column i is `operands[i]` or, where that is negative, `literals[i]`, and lies in `ranges[i]`.
    Column 0 is an operand, and the objective.
    """

    literals: Sequence[int]
    operands: Sequence[int]
    ranges: Sequence[tuple[int, int]]
    rows: Sequence[Row]
    maximise: bool
    tours: Sequence[Arcs]


Spec = (
    NewInteger
    | BoundLiterals
    | LinearBound
    | Precedence
    | Disjunctive
    | Timetable
    | Matching
    | HallIntervals
    | Tour
    | Connectivity
    | Relaxation
)
