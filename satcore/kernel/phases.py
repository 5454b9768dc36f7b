"""Which value a decision gives: saved phases, target phases, and rephasing (Biere and Fleury 2020).

The target is the longest conflict-free trail since the last rephasing, and `best` the longest since
it was last used.
"""

import math

from satcore.jit import Int8s, kernel, outline_kernel
from satcore.kernel.backtrack import backtrack
from satcore.kernel.literals import negate, positive, sign_of, variable_of
from satcore.kernel.state import State
from satcore.kernel.variables import initial_phase

BEST, WALK, INVERTED, ORIGINAL = range(4)
_CYCLE = (BEST, WALK, INVERTED, BEST, WALK, ORIGINAL)


@kernel
def _follows_target(s: State) -> bool:
    return s.options.target + s.stable > 1


@kernel
def preferred_literal(s: State, variable: int) -> int:
    phase = s.sticky[variable]
    if phase == 0 and _follows_target(s):
        phase = s.target[variable]
    if phase == 0:
        phase = s.saved[variable]
    return positive(variable) if phase > 0 else negate(positive(variable))


@kernel
def copy_trail(s: State, phases: Int8s, size: int) -> None:
    for position in range(size):
        phases[variable_of(s.trail[position])] = sign_of(s.trail[position])


@kernel
def remember_longest_trail(s: State, size: int) -> None:
    if not _follows_target(s):
        return
    if size > s.target_size:
        s.target_size = size
        copy_trail(s, s.target, size)
    if size > s.best_size:
        s.best_size = size
        copy_trail(s, s.best, size)


@kernel
def rephase_due(s: State) -> bool:
    return s.stable and s.conflicts >= s.next_rephase


@outline_kernel
def rephase(s: State) -> int:
    """Reset the phases in the next way of the cycle, and say which. The caller does the walking."""
    backtrack(s, 0)
    way = _CYCLE[s.rephases % 6]
    for variable in range(1, s.variable_count + 1):
        if way == BEST and s.best[variable]:
            s.saved[variable] = s.best[variable]
        elif way >= INVERTED:
            s.saved[variable] = initial_phase(s) if way == ORIGINAL else -initial_phase(s)
        s.target[variable] = 0
    s.target_size = 0
    if way == BEST:
        s.best_size = 0
    s.rephases += 1
    growth = s.rephases * math.log10(s.rephases + 9) ** 3.0
    s.next_rephase = s.conflicts + int(s.options.rephase_interval * growth)
    return way
