"""Adding clauses at any level, undoing no more of the trail than they require."""

from satcore.jit import Int32s, kernel, outline_kernel
from satcore.kernel.backtrack import backtrack
from satcore.kernel.clauses import store_clause
from satcore.kernel.draft import clear_draft, draft_is_needless, draft_literal
from satcore.kernel.literals import FALSE, TRUE, from_dimacs
from satcore.kernel.proof_log import ADD, log_step, refute
from satcore.kernel.state import ELIMINATED, NEVER, SPARE, State
from satcore.kernel.trail import DECISION, assign, level_of
from satcore.kernel.watches import watch_clause

IRREDUNDANT = 0


@kernel
def _watch_rank(s: State, literal: int) -> int:
    """A literal is the better to watch the later it became false, and best if it has not."""
    return level_of(s, literal) if s.values[literal] == FALSE else NEVER


@kernel
def _move_best_to(s: State, slot: int) -> None:
    best = slot
    for index in range(slot + 1, s.draft_size):
        if _watch_rank(s, s.draft[index]) > _watch_rank(s, s.draft[best]):
            best = index
    s.draft[slot], s.draft[best] = s.draft[best], s.draft[slot]


@kernel
def _insert_long_draft(s: State, glue: int) -> None:
    if s.level:
        _move_best_to(s, 0)
        _move_best_to(s, 1)
    clause = store_clause(s, s.draft, s.draft_size, glue)
    watch_clause(s, clause)
    first, second = s.draft[0], s.draft[1]
    if s.values[second] != FALSE:
        return
    level = level_of(s, second)
    if _watch_rank(s, first) == level:
        backtrack(s, level - 1)
    elif s.values[first] != TRUE or level_of(s, first) > level:
        backtrack(s, level)
        assign(s, first, -clause)


@outline_kernel
def insert_draft(s: State, glue: int, derived: bool) -> None:
    """Turn the draft into a clause, a unit or a refutation. A derived one joins the proof."""
    if s.draft_size == 0:
        refute(s)
    elif not s.inconsistent and not draft_is_needless(s):
        if derived:
            log_step(s, ADD, s.draft, 0, s.draft_size)
        if s.draft_size == 1:
            backtrack(s, 0)
            assign(s, s.draft[0], DECISION)
        else:
            _insert_long_draft(s, glue)
    clear_draft(s)


@kernel
def insert_clauses(s: State, numbers: Int32s, count: int, glue: int) -> None:
    """Add zero-terminated DIMACS clauses, skipping any with a variable that is out of play."""
    if 4 * count > s.arena_size:
        s.watches_stale = True
    start, flags = 0, 0
    for index in range(count):
        number = numbers[index]
        if number:
            flags |= s.flags[abs(number)]
            draft_literal(s, from_dimacs(number))
            continue
        if flags & (ELIMINATED | SPARE):
            clear_draft(s)
        else:
            insert_draft(s, glue, s.draft_size < index - start)
        start, flags = index + 1, 0
