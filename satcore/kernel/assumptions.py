"""Assumption i is the decision of level i + 1. If it is true already, that level stays empty."""

from satcore.jit import Int32s, kernel, outline_kernel
from satcore.kernel.backtrack import backtrack
from satcore.kernel.literals import FALSE, TRUE, from_dimacs, to_dimacs
from satcore.kernel.reasons import SEEN, clear_marks, mark, marks_of, reason_literals
from satcore.kernel.state import State
from satcore.kernel.trail import (
    DECISION,
    assign_decision,
    level_of,
    open_level,
    position_of,
    reason_of,
    root_size,
)


@kernel
def replace_assumptions(s: State, numbers: Int32s, count: int, resume: bool) -> None:
    """Keep the levels of those that stay in place; to resume with the same ones, keep all."""
    shared = 0
    while shared < min(count, s.assumption_count):
        if s.assumptions[shared] != from_dimacs(numbers[shared]):
            break
        shared += 1
    if not (resume and shared == count and shared == s.assumption_count):
        backtrack(s, shared)
        s.target_size = s.best_size = 0
    for index in range(count):
        s.assumptions[index] = from_dimacs(numbers[index])
        s.closed[index] = 1
    s.assumption_count = count


@kernel
def assume_next(s: State) -> bool:
    """Decide the next open assumption. Say False if `assumptions[level]` is false."""
    while s.level < s.assumption_count:
        literal = s.assumptions[s.level]
        if s.values[literal] == FALSE:
            return False
        if s.values[literal] != TRUE:
            assign_decision(s, literal)
            break
        open_level(s)
    return True


@outline_kernel
def find_core(s: State) -> None:
    """Leave in `learnt`, as DIMACS, the false assumption and those that made it false."""
    failed = s.assumptions[s.level]
    s.learnt[0] = to_dimacs(failed)
    s.learnt_size = 1
    mark(s, failed, SEEN)
    position = position_of(s, failed)
    while position >= root_size(s):
        literal = s.trail[position]
        position -= 1
        if not marks_of(s, literal):
            continue
        if reason_of(s, literal) == DECISION:
            s.learnt[s.learnt_size] = to_dimacs(literal)
            s.learnt_size += 1
            continue
        literals, begin, end = reason_literals(s, literal)
        for index in range(begin, end):
            if level_of(s, literals[index]):
                mark(s, literals[index], SEEN)
    clear_marks(s)
