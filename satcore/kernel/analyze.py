"""Learning the first-UIP clause of a conflict, and jumping back to where it propagates."""

from satcore.jit import Int32s, kernel, outline_kernel
from satcore.kernel.backtrack import backtrack
from satcore.kernel.bump import bump_variables
from satcore.kernel.clauses import HEADER, MAX_GLUE, clause_end, store_clause
from satcore.kernel.literals import negate
from satcore.kernel.phases import remember_longest_trail
from satcore.kernel.proof_log import ADD, log_step, refute
from satcore.kernel.reasons import SEEN, clear_marks, mark, marks_of, reason_literals
from satcore.kernel.restart import note_glue
from satcore.kernel.sharing import export_learnt
from satcore.kernel.shrink import shrink_learnt
from satcore.kernel.state import State
from satcore.kernel.tiers import count_levels, note_use
from satcore.kernel.trail import DECISION, assign, level_of, reason_of
from satcore.kernel.watches import watch_clause


@outline_kernel
def learn_from(s: State, conflict: int) -> None:
    s.conflicts += 1
    # A theory's conflict can lie wholly below the current level.
    level = 0
    for index in range(conflict + HEADER, clause_end(s, conflict)):
        level = max(level, level_of(s, s.arena[index]))
    backtrack(s, level)
    if level == 0:
        refute(s)
        return
    _resolve_to_first_uip(s, conflict)
    shrink_learnt(s)
    glue = count_levels(s, s.learnt, 1, s.learnt_size, MAX_GLUE)
    note_glue(s, glue)
    bump_variables(s)
    clear_marks(s)
    remember_longest_trail(s, s.level_starts[level])
    _assert_learnt(s, glue)


@kernel
def _visit(s: State, literals: Int32s, begin: int, end: int) -> int:
    """Put new literals of lower levels in the learnt clause. Count those of the current level."""
    opened = 0
    for index in range(begin, end):
        literal = literals[index]
        if marks_of(s, literal) or level_of(s, literal) == 0:
            continue
        mark(s, literal, SEEN)
        if level_of(s, literal) == s.level:
            opened += 1
        else:
            s.learnt[s.learnt_size] = literal
            s.learnt_size += 1
    return opened


@kernel
def _resolve_to_first_uip(s: State, conflict: int) -> None:
    """Leave the negated implication point in `learnt[0]`, and the lower literals behind it."""
    s.learnt_size = 1
    note_use(s, conflict)
    open_count = _visit(s, s.arena, conflict + HEADER, clause_end(s, conflict))
    position = s.trail_size - 1
    while True:
        while not marks_of(s, s.trail[position]):
            position -= 1
        literal = s.trail[position]
        if open_count == 1:
            s.learnt[0] = negate(literal)
            return
        if reason_of(s, literal) < 0:
            note_use(s, -reason_of(s, literal))
        literals, begin, end = reason_literals(s, literal)
        open_count += _visit(s, literals, begin, end) - 1
        position -= 1


@kernel
def _level_to_resume(s: State) -> int:
    """Backtrack chronologically in place of a long jump (after Nadel and Ryvchin 2018).

    The implied literal joins the level that it is put on, which keeps the trail in order. Should it
    be undone before its reason, the search notices only when it turns false. Propagation under the
    assumptions must miss nothing, so jumps to their levels are always made.
    """
    level = level_of(s, s.learnt[1])
    is_long = s.level - level > s.options.longest_jump
    return s.level - 1 if is_long and level > s.assumption_count else level


@kernel
def _assert_learnt(s: State, glue: int) -> None:
    s.learnt_literals += s.learnt_size
    log_step(s, ADD, s.learnt, 0, s.learnt_size)
    if s.learnt_size == 1:
        backtrack(s, 0)
        assign(s, s.learnt[0], DECISION)
        return
    export_learnt(s, glue)
    backtrack(s, _level_to_resume(s))
    clause = store_clause(s, s.learnt, s.learnt_size, glue)
    watch_clause(s, clause)
    assign(s, s.learnt[0], s.learnt[1] if s.learnt_size == 2 else -clause)
