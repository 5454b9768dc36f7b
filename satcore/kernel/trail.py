"""The assignment. Levels never fall along the trail, and what is fixed at the root stays on it."""

from satcore.jit import kernel, prefetch
from satcore.kernel.literals import FALSE, TRUE, negate
from satcore.kernel.state import State
from satcore.kernel.watches import BEGIN, list_of

# The four words that `s.records` holds for each variable.
LEVEL, POSITION, REASON, MARKS = range(4)

# A reason is one of these, or the other literal of a binary clause, or minus a clause.
DECISION, THEORY = 0, 1


@kernel
def record_of(literal: int) -> int:
    return literal >> 1 << 2


@kernel
def level_of(s: State, literal: int) -> int:
    return s.records[record_of(literal) + LEVEL]


@kernel
def position_of(s: State, literal: int) -> int:
    """Where on the trail the literal, or its negation, was assigned."""
    return s.records[record_of(literal) + POSITION]


@kernel
def reason_of(s: State, literal: int) -> int:
    return s.records[record_of(literal) + REASON]


@kernel
def root_value(s: State, literal: int) -> int:
    """The value of the literal if it is fixed for good, or else 0."""
    return s.values[literal] if s.values[literal] and level_of(s, literal) == 0 else 0


@kernel
def root_size(s: State) -> int:
    return s.level_starts[1] if s.level else s.trail_size


@kernel
def decision_at(s: State, level: int) -> int:
    return s.trail[s.level_starts[level]]


@kernel
def assign(s: State, literal: int, reason: int) -> None:
    prefetch(s.watches, s.lists[list_of(negate(literal)) + BEGIN])
    s.values[literal] = TRUE
    s.values[negate(literal)] = FALSE
    record = record_of(literal)
    s.records[record + LEVEL] = s.level
    s.records[record + POSITION] = s.trail_size
    s.records[record + REASON] = reason
    s.trail[s.trail_size] = literal
    s.trail_size += 1


@kernel
def open_level(s: State) -> None:
    s.level += 1
    s.level_starts[s.level] = s.trail_size


@kernel
def assign_decision(s: State, literal: int) -> None:
    open_level(s)
    assign(s, literal, DECISION)
