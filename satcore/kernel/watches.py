"""For each literal, the clauses to visit when it becomes false.

A literal owns one block of `s.watches`, and `s.lists` holds four offsets into it:

    FENCE 0 .. 0 | other literal of each binary clause | blocker, clause | free |
               BEGIN                                 MIDDLE             END   LIMIT

A full block moves to the end. The lists follow from the arena, so whenever keeping them right would
be a bother (no room, clauses moved, many added) they are declared stale and rebuilt before use.
"""

from satcore.jit import kernel, outline_kernel
from satcore.kernel.clauses import (
    FIRST_CLAUSE,
    GARBAGE,
    clause_end,
    clause_size,
    has_flag,
    literal_at,
)
from satcore.kernel.state import State

BEGIN, MIDDLE, END, LIMIT = range(4)
FENCE = 1


@kernel
def list_of(literal: int) -> int:
    return literal << 2


@kernel
def binaries_of(s: State, literal: int) -> tuple[int, int]:
    """The range in `s.watches` of the literals that are true if this one is false."""
    return s.lists[list_of(literal) + BEGIN], s.lists[list_of(literal) + MIDDLE]


@kernel
def _place_block(s: State, literal: int, binary_room: int, long_room: int) -> None:
    """Give the literal an empty block at the end."""
    head, fence = list_of(literal), s.watches_size
    middle = fence + 1 + binary_room
    s.watches[fence] = FENCE
    s.lists[head + BEGIN] = s.lists[head + MIDDLE] = s.lists[head + END] = middle
    s.lists[head + LIMIT] = s.watches_size = middle + long_room


@outline_kernel
def _enlarge(s: State, literal: int, for_binary: bool) -> bool:
    head = list_of(literal)
    begin, middle, end = s.lists[head + BEGIN], s.lists[head + MIDDLE], s.lists[head + END]
    spare = (middle - begin) // 2 + 2 if for_binary else 0
    long_room = s.lists[head + LIMIT] - middle if for_binary else 2 * (end - middle) + 8
    if s.watches_size + 1 + spare + middle - begin + long_room > s.watches_limit:
        s.watches_stale = True
        return False
    _place_block(s, literal, spare + middle - begin, long_room)
    shift = s.lists[head + MIDDLE] - middle
    for index in range(begin - spare, begin):
        s.watches[index + shift] = 0
    for index in range(begin, end):
        s.watches[index + shift] = s.watches[index]
    s.lists[head + BEGIN] = begin + shift
    s.lists[head + END] = end + shift
    return True


@kernel
def _push_binary(s: State, literal: int, other: int) -> None:
    begin = s.lists[list_of(literal) + BEGIN] - 1
    s.watches[begin] = other
    s.lists[list_of(literal) + BEGIN] = begin


@kernel
def _watch_binary(s: State, literal: int, other: int) -> None:
    if s.watches[s.lists[list_of(literal) + BEGIN] - 1] == 0 or _enlarge(s, literal, True):
        _push_binary(s, literal, other)


@kernel
def watch_long(s: State, literal: int, blocker: int, clause: int) -> None:
    head = list_of(literal)
    if s.lists[head + END] < s.lists[head + LIMIT] or _enlarge(s, literal, False):
        end = s.lists[head + END]
        s.watches[end] = blocker
        s.watches[end + 1] = clause
        s.lists[head + END] = end + 2


@outline_kernel
def watch_clause(s: State, clause: int) -> None:
    if s.watches_stale:
        return
    first, second = literal_at(s, clause, 0), literal_at(s, clause, 1)
    if clause_size(s, clause) == 2:
        _watch_binary(s, first, second)
        _watch_binary(s, second, first)
    else:
        watch_long(s, first, second, clause)
        watch_long(s, second, first, clause)


@kernel
def _count_watches(s: State) -> None:
    """Leave each literal's number of binary watches in BEGIN, and of long ones in END."""
    for index in range(list_of(2 * s.variable_count + 2)):
        s.lists[index] = 0
    clause = FIRST_CLAUSE
    while clause < s.arena_size:
        if not has_flag(s, clause, GARBAGE):
            counter = BEGIN if clause_size(s, clause) == 2 else END
            s.lists[list_of(literal_at(s, clause, 0)) + counter] += 1
            s.lists[list_of(literal_at(s, clause, 1)) + counter] += 1
        clause = clause_end(s, clause)


@outline_kernel
def rebuild_watches(s: State) -> None:
    _count_watches(s)
    s.watches[0] = FENCE
    s.watches_size = 1
    for literal in range(2, 2 * s.variable_count + 2):
        count = s.lists[list_of(literal) + END]
        _place_block(s, literal, s.lists[list_of(literal) + BEGIN], 2 * (count + count // 2 + 1))
    # Abandoned blocks may take this much before they are reclaimed.
    s.watches_limit = min(3 * s.watches_size + (1 << 18), s.watches_capacity)
    clause = FIRST_CLAUSE
    while clause < s.arena_size:
        if not has_flag(s, clause, GARBAGE):
            first, second = literal_at(s, clause, 0), literal_at(s, clause, 1)
            if clause_size(s, clause) == 2:
                _push_binary(s, first, second)
                _push_binary(s, second, first)
            else:
                watch_long(s, first, second, clause)
                watch_long(s, second, first, clause)
        clause = clause_end(s, clause)
    s.watches_stale = False
