"""The CDCL loop. It runs in slices, and resumes exactly where it stopped."""

from satcore.jit import call, kernel
from satcore.kernel.analyze import learn_from
from satcore.kernel.assumptions import assume_next, find_core
from satcore.kernel.clauses import NO_CLAUSE, write_clause
from satcore.kernel.decide import decide
from satcore.kernel.draft import clear_draft
from satcore.kernel.enumeration import extend_path_to_model, leave_branch
from satcore.kernel.insertion import IRREDUNDANT, insert_draft
from satcore.kernel.memory import has_room
from satcore.kernel.model import record_model
from satcore.kernel.modes import switch_due, switch_mode
from satcore.kernel.phases import WALK, copy_trail, rephase, rephase_due
from satcore.kernel.propagate import propagate
from satcore.kernel.reduce import reduce, reduce_due
from satcore.kernel.restart import restart, restart_due
from satcore.kernel.state import (
    ENUMERATE,
    NEEDS_ROOM,
    PAUSED,
    PROPAGATE,
    RUNNING,
    SATISFIABLE,
    SIMPLIFY_DUE,
    THEORY_PAUSED,
    UNSATISFIABLE,
    WALK_DUE,
    State,
)
from satcore.kernel.theory import CONFLICT, LEMMA, PAUSE, QUIET

_SETTLED = -1
_HOOK_TICKS = 2
_USUAL_TICKS_PER_CONFLICT = 4096


@kernel
def search(s: State) -> int:
    """Run until there is an answer, Python is needed, or this slice of work is spent."""
    status = RUNNING
    while status == RUNNING:
        if s.inconsistent:
            s.learnt_size = 0
            return UNSATISFIABLE
        if not has_room(s):
            return NEEDS_ROOM
        if s.ticks >= s.tick_limit or s.interrupted:
            return PAUSED
        conflict = propagate(s, NO_CLAUSE)
        if conflict != NO_CLAUSE:
            learn_from(s, conflict)
            status = PAUSED if s.conflicts >= s.conflict_limit and not s.inconsistent else RUNNING
            continue
        status = _consult(s, s.theory_propagate)
        if status == _SETTLED:
            status = _advance(s)
    return status


@kernel
def search_age(s: State) -> int:
    """The number of conflicts, where slow ones count for up to ten."""
    return max(s.conflicts, min(s.ticks // _USUAL_TICKS_PER_CONFLICT, 10 * s.conflicts))


@kernel
def _consult(s: State, hook: int) -> int:
    """Run a hook of the theory and act on its verdict. Say _SETTLED if nothing changed."""
    if not hook:
        return _SETTLED
    trail_size, assignable = s.trail_size, s.assignable
    s.ticks += _HOOK_TICKS
    verdict = call(hook, s.theory, s)
    if verdict == LEMMA:
        insert_draft(s, IRREDUNDANT, False)
    elif verdict == CONFLICT:
        conflict = write_clause(s, s.draft, s.draft_size)
        clear_draft(s)
        learn_from(s, conflict)
    clear_draft(s)
    if verdict == QUIET and s.trail_size == trail_size and s.assignable == assignable:
        return _SETTLED
    return THEORY_PAUSED if verdict == PAUSE else RUNNING


@kernel
def _advance(s: State) -> int:
    """Take the next step once propagation is complete."""
    if reduce_due(s):
        reduce(s)
    elif s.level < s.assumption_count:
        return RUNNING if assume_next(s) else _reject_assumption(s)
    elif s.goal == PROPAGATE:
        return SATISFIABLE
    elif s.trail_size == s.assignable:
        status = _consult(s, s.theory_check)
        return _accept_model(s) if status == _SETTLED else status
    elif s.conflicts >= s.conflict_limit:
        return PAUSED
    elif switch_due(s):
        switch_mode(s)
    elif restart_due(s):
        restart(s)
    elif rephase_due(s):
        return WALK_DUE if rephase(s) == WALK else RUNNING
    elif search_age(s) >= s.next_simplify:
        return SIMPLIFY_DUE
    else:
        status = _consult(s, s.theory_decide)
        if status != _SETTLED:
            return status
        decide(s)
    return RUNNING


@kernel
def _reject_assumption(s: State) -> int:
    if s.goal == ENUMERATE:
        return RUNNING if leave_branch(s, s.level + 1) else UNSATISFIABLE
    find_core(s)
    return UNSATISFIABLE


@kernel
def _accept_model(s: State) -> int:
    """An enumeration is SATISFIABLE whenever a batch is full, and UNSATISFIABLE at its end."""
    record_model(s)
    if s.goal != ENUMERATE:
        copy_trail(s, s.target, s.trail_size)
        return SATISFIABLE
    extend_path_to_model(s)
    if not leave_branch(s, s.assumption_count):
        return UNSATISFIABLE
    return SATISFIABLE if s.model_count == s.model_limit else RUNNING
