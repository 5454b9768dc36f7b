"""Dropping literals that the rest of a learnt clause implies (Sörensson and Biere 2009).

REMOVABLE marks what the clause implies, and POISONED what it does not. `level_reach` is 0 for a
level without a literal in the clause, and otherwise just past the earliest such literal.
"""

from satcore.jit import kernel, outline_kernel
from satcore.kernel.literals import variable_of
from satcore.kernel.reasons import (
    POISONED,
    REMOVABLE,
    is_explained,
    mark,
    marks_of,
    reason_literals,
)
from satcore.kernel.state import State
from satcore.kernel.trail import DECISION, THEORY, level_of, position_of, reason_of


@kernel
def is_implied(s: State, literal: int) -> bool:
    return marks_of(s, literal) & REMOVABLE != 0 or level_of(s, literal) == 0


@kernel
def is_worth_following(s: State, literal: int, depth: int) -> bool:
    reach, reason = s.level_reach[level_of(s, literal)], reason_of(s, literal)
    if marks_of(s, literal) & POISONED or reach == 0 or position_of(s, literal) < reach:
        return False
    if reason == THEORY and not is_explained(s, literal):
        return depth < s.options.explain_depth
    return reason != DECISION and depth < s.options.minimize_depth


@outline_kernel
def reasons_are_implied(s: State, start: int) -> bool:
    """Search depth first. The stack holds each open literal, and how much of its reason is done."""
    literal, done, depth = start, 0, 0
    while True:
        literals, begin, end = reason_literals(s, literal)
        index = begin + done
        while index < end and (
            is_implied(s, literals[index]) or variable_of(literals[index]) == variable_of(literal)
        ):
            index += 1
        s.ticks += 1
        if index == end:
            mark(s, literal, REMOVABLE)
            if depth == 0:
                return True
            depth -= 1
            # A theory that is asked again may explain differently, so its reason is read anew.
            literal = s.stack[2 * depth]
            done = 0 if reason_of(s, literal) == THEORY else s.stack[2 * depth + 1]
        elif is_worth_following(s, literals[index], depth + 1):
            s.stack[2 * depth], s.stack[2 * depth + 1] = literal, index + 1 - begin
            literal, done = literals[index], 0
            depth += 1
        else:
            mark(s, literal, POISONED)
            for open_depth in range(depth):
                mark(s, s.stack[2 * open_depth], POISONED)
            return False
