"""The arena holds every clause of two or more literals, as three header words and its literals.

A clause is named by its offset. Its first two literals are the watched ones. Marking it as garbage
changes nothing else: it stays, and stays in the proof, until `collect.py` removes it.
"""

from satcore.jit import Int32s, kernel
from satcore.kernel.state import State

SIZE, INFO, SEARCH, HEADER = range(4)

NO_CLAUSE = 0
# A conflict with a binary clause is copied here, since its watches do not say where it lies.
BINARY_CONFLICT = 1
FIRST_CLAUSE = BINARY_CONFLICT + HEADER + 2

# INFO holds these bits, then how many reductions the clause may yet sit idle, then its glue.
REDUNDANT, GARBAGE, STAYS_IN_PROOF, VIVIFIED, SUBSUMPTION_TRIED = 1, 2, 4, 8, 16
_LIFE_SHIFT, _GLUE_SHIFT = 5, 10
FULL_LIFE = 31
MAX_GLUE = 1023


@kernel
def clause_size(s: State, clause: int) -> int:
    return s.arena[clause + SIZE]


@kernel
def clause_end(s: State, clause: int) -> int:
    """Just past its literals, where the next clause begins."""
    return clause + HEADER + s.arena[clause + SIZE]


@kernel
def literal_at(s: State, clause: int, index: int) -> int:
    return s.arena[clause + HEADER + index]


@kernel
def has_flag(s: State, clause: int, flags: int) -> bool:
    return s.arena[clause + INFO] & flags != 0


@kernel
def set_flag(s: State, clause: int, flags: int) -> None:
    s.arena[clause + INFO] |= flags


@kernel
def clear_flag(s: State, clause: int, flags: int) -> None:
    s.arena[clause + INFO] &= ~flags


@kernel
def glue_of(s: State, clause: int) -> int:
    return s.arena[clause + INFO] >> _GLUE_SHIFT


@kernel
def life_of(s: State, clause: int) -> int:
    return s.arena[clause + INFO] >> _LIFE_SHIFT & FULL_LIFE


@kernel
def rate(s: State, clause: int, glue: int, life: int) -> None:
    flags = s.arena[clause + INFO] & (1 << _LIFE_SHIFT) - 1
    s.arena[clause + INFO] = min(glue, MAX_GLUE) << _GLUE_SHIFT | life << _LIFE_SHIFT | flags


@kernel
def write_clause(s: State, literals: Int32s, size: int) -> int:
    """Write a clause just past the end of the arena, where the next one will overwrite it."""
    clause = s.arena_size
    s.arena[clause + SIZE] = size
    s.arena[clause + INFO] = 0
    s.arena[clause + SEARCH] = 2
    for index in range(size):
        s.arena[clause + HEADER + index] = literals[index]
    return clause


@kernel
def store_clause(s: State, literals: Int32s, size: int, glue: int) -> int:
    """Add a clause to the arena, unwatched. It is redundant unless it is binary or has glue 0."""
    clause = write_clause(s, literals, size)
    s.arena_size += HEADER + size
    if glue and size > 2:
        set_flag(s, clause, REDUNDANT)
        rate(s, clause, glue, FULL_LIFE)
        s.redundant += 1
    else:
        s.irredundant += 1
    return clause


@kernel
def make_irredundant(s: State, clause: int) -> None:
    clear_flag(s, clause, REDUNDANT)
    rate(s, clause, 0, 0)
    s.untidy = True


@kernel
def discard(s: State, clause: int) -> None:
    set_flag(s, clause, GARBAGE)
    s.untidy = True
