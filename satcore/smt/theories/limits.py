"""What both solvers of arithmetic keep: the limits in force, and reasons for those they imply.

Column c has two sides: 2c limits it from above, and 2c + 1 limits its negation from above. Either
literal of an atom is a limit `bound + nudge * δ` on one side. Bounds are scaled to be whole.
"""

from satcore.jit import Int32s, Int64s, Struct, kernel
from satcore.kernel.literals import NO_LITERAL, UNASSIGNED, negate
from satcore.kernel.state import State
from satcore.kernel.theory import QUIET, imply, report

NO_SIDE = -1

# Numbers stay within this, so that the sum of two cannot wrap.
LARGEST = 1 << 61
_SMALL_BITS = 30


class Limits(Struct):
    # By literal, below `literal_limit`.
    sides: Int32s
    bounds: Int64s
    nudges: Int32s
    looser: Int32s  # the next limit on the same side
    replaced: Int32s  # the limit that was in force before
    literal_limit: int

    # By side.
    strictest: Int32s
    in_force: Int32s

    head: int
    # A stack of reasons: each is its literals, NO_LITERAL, its start, and a trail position.
    reasons: Int32s
    reasons_size: int
    reasons_capacity: int

    unbounded: bool  # the kernels are interpreted, on Python's integers
    overflowed: bool  # no number can be trusted any more, so nothing may be reported


@kernel
def multiply_add(t: Limits, total: int, factor: int, other: int) -> int:
    """`total + factor * other`; or 1, with `overflowed` set, if that might not fit."""
    if t.unbounded:
        return total + factor * other
    is_small = (abs(factor) | abs(other)) >> _SMALL_BITS == 0
    if is_small or factor == 0 or abs(other) <= LARGEST // abs(factor):
        total += factor * other
        if abs(total) <= LARGEST:
            return total
    t.overflowed = True
    return 1


@kernel
def opposite(side: int) -> int:
    return side ^ 1


@kernel
def direction_of(side: int) -> int:
    return 1 - 2 * (side & 1)


@kernel
def is_below(bound: int, nudge: int, other_bound: int, other_nudge: int) -> bool:
    return bound < other_bound or (bound == other_bound and nudge < other_nudge)


@kernel
def side_of(t: Limits, literal: int) -> int:
    return t.sides[literal] if literal < t.literal_limit else NO_SIDE


@kernel
def read_limit(t: Limits, s: State) -> int:
    """Take a literal from the trail. Give it if it tightens a limit, and NO_LITERAL if not."""
    literal = int(s.trail[t.head])
    t.head += 1
    side = side_of(t, literal)
    if side == NO_SIDE:
        return NO_LITERAL
    old = t.in_force[side]
    if old and is_below(t.bounds[old], t.nudges[old], t.bounds[literal], t.nudges[literal]):
        return NO_LITERAL
    t.replaced[literal], t.in_force[side] = old, literal
    return literal


@kernel
def undo_limits(t: Limits, s: State, size: int) -> None:
    while t.head > size:
        t.head -= 1
        literal = int(s.trail[t.head])
        side = side_of(t, literal)
        if side != NO_SIDE and t.in_force[side] == literal:
            t.in_force[side] = t.replaced[literal]
    while t.reasons_size and t.reasons[t.reasons_size - 1] >= size:
        t.reasons_size = t.reasons[t.reasons_size - 2]


@kernel
def loosest_refuted(t: Limits, s: State, side: int, weight: int, rest: int, nudge: int) -> int:
    """The loosest open limit on the side with `weight * limit + rest + nudge * δ < 0`, if any.

    Clauses tie the limits of a side together, so they refute the stricter ones.
    """
    facing = t.in_force[opposite(side)]
    literal = t.looser[negate(facing)] if facing else t.strictest[side]
    found = NO_LITERAL
    while literal and s.values[literal] == UNASSIGNED:
        total = multiply_add(t, rest, weight, t.bounds[literal])
        if not is_below(total, nudge + t.nudges[literal], 0, 0):
            break
        found, literal = literal, t.looser[literal]
    return NO_LITERAL if t.overflowed else found


@kernel
def has_room_for_reason(t: Limits, length: int) -> bool:
    return t.reasons_size + length + 3 <= t.reasons_capacity


@kernel
def add_to_reason(t: Limits, word: int) -> None:
    t.reasons[t.reasons_size] = word
    t.reasons_size += 1


@kernel
def refute_limit(t: Limits, s: State, literal: int, start: int) -> None:
    """Make the literal false, because of the true ones added to `reasons` from `start` on."""
    add_to_reason(t, NO_LITERAL)
    add_to_reason(t, start)
    add_to_reason(t, s.trail_size)
    imply(s, negate(literal), start)


@kernel
def report_reason(t: Limits, s: State, start: int) -> int:
    while t.reasons[start]:
        report(s, negate(t.reasons[start]))
        start += 1
    return QUIET
