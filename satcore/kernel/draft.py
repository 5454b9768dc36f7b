"""A clause under construction, free of repeats and of literals that are false at the root."""

from satcore.jit import kernel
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
