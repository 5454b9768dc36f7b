"""Restarts: when focused, as soon as glue worsens; when stable, by reluctant doubling (Knuth)."""

import math

from satcore.jit import kernel, outline_kernel
from satcore.kernel.backtrack import backtrack
from satcore.kernel.decide import next_variable
from satcore.kernel.literals import variable_of
from satcore.kernel.queue import stamp_of
from satcore.kernel.state import State
from satcore.kernel.trail import decision_at

_FAST_WINDOW, _SLOW_WINDOW = 33, 100_000


@kernel
def note_glue(s: State, glue: int) -> None:
    if not s.stable:
        s.glue_samples += 1
        s.fast_glue += (glue - s.fast_glue) / min(s.glue_samples, _FAST_WINDOW)
        s.slow_glue += (glue - s.slow_glue) / min(s.glue_samples, _SLOW_WINDOW)


@kernel
def restart_due(s: State) -> bool:
    if s.conflicts < s.next_restart:
        return False
    return s.stable or 100 * s.fast_glue > (100 + s.options.restart_margin) * s.slow_glue


@kernel
def schedule_restart(s: State) -> None:
    if not s.stable:
        s.next_restart = s.conflicts + s.options.restart_interval + int(math.log10(s.restarts + 1))
        return
    s.next_restart = s.conflicts + s.options.reluctant_interval * s.luby_value
    if s.luby_index & -s.luby_index == s.luby_value:
        s.luby_index += 1
        s.luby_value = 1
    else:
        s.luby_value *= 2


@kernel
def _priority(s: State, variable: int) -> float:
    return s.scores[variable] if s.stable else float(stamp_of(s, variable))


@outline_kernel
def restart(s: State) -> None:
    """Keep the assumptions, and decisions that would be made again (van der Tak et al. 2011)."""
    s.restarts += 1
    level, limit = s.assumption_count, _priority(s, next_variable(s))
    while level < s.level and _priority(s, variable_of(decision_at(s, level + 1))) > limit:
        level += 1
    backtrack(s, level)
    schedule_restart(s)
