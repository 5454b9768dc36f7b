"""A clause under construction, free of repeats and of literals that are false at the root."""

from satcore.jit import kernel
from satcore.kernel.clauses import HEADER, clause_end
from satcore.kernel.literals import FALSE, TRUE, negate
from satcore.kernel.state import State
from satcore.kernel.trail import root_value


@kernel
def draft_literal(s: State, literal: int) -> None:
    if not s.drafted[literal] and root_value(s, literal) != FALSE:
        s.drafted[literal] = 1
        s.draft[s.draft_size] = literal
        s.draft_size += 1


@kernel
def draft_clause(s: State, clause: int) -> bool:
    """Add its literals, and say whether none is true at the root."""
    is_open = True
    for index in range(clause + HEADER, clause_end(s, clause)):
        is_open = is_open and root_value(s, s.arena[index]) != TRUE
        draft_literal(s, s.arena[index])
    return is_open


@kernel
def undraft_literal(s: State, literal: int) -> None:
    index = 0
    while s.draft[index] != literal:
        index += 1
    s.draft_size -= 1
    s.draft[index] = s.draft[s.draft_size]
    s.drafted[literal] = 0


@kernel
def draft_is_needless(s: State) -> bool:
    """Whether it is a tautology, or true at the root."""
    for index in range(s.draft_size):
        literal = s.draft[index]
        if s.drafted[negate(literal)] or root_value(s, literal) == TRUE:
            return True
    return False


@kernel
def clear_draft(s: State) -> None:
    for index in range(s.draft_size):
        s.drafted[s.draft[index]] = 0
    s.draft_size = 0
