"""The relaxation as a propagator, which runs only while it pays.

It may always use a small share of the search's work. Each conflict that it finds earns it the work
of several more calls, so it takes over where it prunes and fades where it does not.
"""

from cspencodings.propagators.deductions import must_pause
from cspencodings.propagators.store import Store
from cspencodings.relaxation.columns import drop_false_columns, read_bounds
from cspencodings.relaxation.combination import combine, deduce, explain_event
from cspencodings.relaxation.guidance import guide, note_outcome
from cspencodings.relaxation.simplex import FEASIBLE, INFEASIBLE, PIVOTED, activate_violated, step
from cspencodings.relaxation.state import OBJECTIVE, Relaxed
from cspencodings.relaxation.subtours import cut_subtours
from satcore.jit import entry, kernel
from satcore.kernel.theory import CONFLICT, QUIET

_FREE_SHARE = 16
_CALLS_PER_CONFLICT = 30
_MOST_PIVOTS = 2000
_BEYOND_BEST = 0.01


@entry
def propagate(s: Store, r: Relaxed) -> None:
    r.solved_at = -1
    if not _is_affordable(s, r):
        return
    r.calls += 1
    read_bounds(s, r)
    if s.sat.level == 0:
        drop_false_columns(r)
    outcome = _solve(s, r)
    if s.verdict == QUIET:
        r.round_start = r.programme.pivots
        objective = r.sense * r.programme.value[OBJECTIVE]
        note_outcome(r, _cutoff(r) if outcome == INFEASIBLE else min(objective, _cutoff(r)))
        combine(r, outcome == INFEASIBLE)
        deduce(s, r)
        if outcome == FEASIBLE:
            r.solved_at = _moment(s)
    _charge(s, r)
    if s.verdict == CONFLICT:
        r.allowance += _CALLS_PER_CONFLICT * r.spent // r.calls


@kernel
def _is_affordable(s: Store, r: Relaxed) -> bool:
    return r.spent <= r.allowance + s.sat.ticks // _FREE_SHARE


@kernel
def _charge(s: Store, r: Relaxed) -> None:
    s.work += r.programme.work
    r.spent += r.programme.work
    r.programme.work = 0


@kernel
def _moment(s: Store) -> int:
    return s.sat.decisions + s.sat.conflicts + s.sat.restarts


@kernel
def _cutoff(r: Relaxed) -> float:
    return (r.high[OBJECTIVE] if r.sense > 0 else -r.low[OBJECTIVE]) + _BEYOND_BEST


@kernel
def _solve(s: Store, r: Relaxed) -> int:
    """Stops early once the objective is out of reach, or if the search must pause."""
    p = r.programme
    while r.sense * p.value[OBJECTIVE] <= _cutoff(r) and p.pivots < r.round_start + _MOST_PIVOTS:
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
        guide(s, r)
    _charge(s, r)
