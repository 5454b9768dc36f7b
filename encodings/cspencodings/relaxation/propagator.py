"""The relaxation as a propagator: solve, deduce, and suggest a decision."""

from cspencodings.propagators.deductions import must_pause
from cspencodings.propagators.store import Store
from cspencodings.relaxation.budget import charge_decision, may_run, reward_bound, reward_conflict
from cspencodings.relaxation.columns import drop_false_columns, read_bounds
from cspencodings.relaxation.combination import combine, deduce, explain_event
from cspencodings.relaxation.guidance import guide, note_outcome
from cspencodings.relaxation.simplex import FEASIBLE, INFEASIBLE, PIVOTED, activate_violated, step
from cspencodings.relaxation.state import OBJECTIVE, Relaxed
from cspencodings.relaxation.subtours import cut_subtours
from satcore.jit import entry, kernel
from satcore.kernel.theory import CONFLICT, QUIET

_MOST_PIVOTS = 2000
_MARGIN = 0.01


@entry
def propagate(s: Store, r: Relaxed) -> None:
    r.solved_at = -1
    if not _is_affordable(s, r):
        return
    r.budget.calls += 1
    spent = r.budget.spent
    read_bounds(s, r)
    if s.sat.level == 0:
        drop_false_columns(r)
    outcome = _solve(s, r)
    if s.verdict == QUIET:
        r.round_start = r.programme.pivots
        note_outcome(r, _cutoff(r) if outcome == INFEASIBLE else min(_objective(r), _cutoff(r)))
        combine(r, outcome == INFEASIBLE)
        deduce(s, r)
        if outcome == FEASIBLE:
            r.solved_at = _moment(s)
    _charge(s, r)
    if s.verdict == CONFLICT:
        reward_conflict(r.budget)
    elif s.sat.level == 0 and _objective(r) > r.root_objective + _MARGIN:
        r.root_objective = _objective(r)
        reward_bound(r.budget, r.budget.spent - spent)


@kernel
def _is_affordable(s: Store, r: Relaxed) -> bool:
    p, operand = r.programme, r.operands[OBJECTIVE]
    to_beat = -s.root_lower[operand ^ 1 if r.sense > 0 else operand]
    closed = r.root_objective - (p.low[OBJECTIVE] if r.sense > 0 else -p.high[OBJECTIVE])
    return may_run(r.budget, s.sat.ticks, (to_beat - r.root_objective) / closed)


@kernel
def _charge(s: Store, r: Relaxed) -> None:
    s.work += r.programme.work
    r.budget.spent += r.programme.work
    r.programme.work = 0


@kernel
def _moment(s: Store) -> int:
    return s.sat.decisions + s.sat.conflicts + s.sat.restarts


@kernel
def _objective(r: Relaxed) -> float:
    return r.sense * r.programme.value[OBJECTIVE]


@kernel
def _cutoff(r: Relaxed) -> float:
    return (r.high[OBJECTIVE] if r.sense > 0 else -r.low[OBJECTIVE]) + _MARGIN


@kernel
def _solve(s: Store, r: Relaxed) -> int:
    """Stops early once the objective is out of reach, or if the search must pause."""
    p = r.programme
    while _objective(r) <= _cutoff(r) and p.pivots < r.round_start + _MOST_PIVOTS:
        outcome = step(p)
        if outcome == INFEASIBLE:
            return outcome
        if outcome == FEASIBLE and not (activate_violated(p) or cut_subtours(p, r.tours)):
            return outcome
        _charge(s, r)
        if must_pause(s):
            break
    return PIVOTED


@entry
def explain(s: Store, r: Relaxed, event: int, needed: int) -> None:
    explain_event(s, event)


@entry
def decide(s: Store, r: Relaxed) -> None:
    if not _is_affordable(s, r):
        return
    read_bounds(s, r)
    if r.solved_at == _moment(s) or _solve(s, r) == FEASIBLE:
        charge_decision(r.budget)
        guide(s, r)
    _charge(s, r)
