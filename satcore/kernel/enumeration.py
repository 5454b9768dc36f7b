"""Visiting each model once, with no blocking clauses (after Gebser, Kaufmann and Schaub 2009).

The assumptions serve as the path of a depth-first search over the projected variables. One is
`closed` when its other branch is done or is not wanted. Learnt clauses never depend on the path, so
restarts, reduction and simplification go on as usual.
"""

from satcore.jit import kernel, outline_kernel
from satcore.kernel.backtrack import backtrack
from satcore.kernel.literals import negate, variable_of
from satcore.kernel.state import PROJECTED, State
from satcore.kernel.trail import decision_at


@kernel
def _follow_if_projected(s: State, literal: int) -> bool:
    if not s.flags[variable_of(literal)] & PROJECTED:
        return False
    s.assumptions[s.assumption_count] = literal
    s.closed[s.assumption_count] = 0
    s.assumption_count += 1
    return True


@outline_kernel
def extend_path_to_model(s: State) -> None:
    """Lengthen the path until it fixes every projected variable as the current model does."""
    level = s.assumption_count
    while level < s.level and _follow_if_projected(s, decision_at(s, level + 1)):
        level += 1
    if level < s.level:
        for position in range(s.level_starts[level + 1], s.trail_size):
            _follow_if_projected(s, s.trail[position])
        backtrack(s, level)


@kernel
def leave_branch(s: State, length: int) -> bool:
    """All under the first `length` assumptions is done. Turn to the next branch, if any."""
    while length > 0 and s.closed[length - 1]:
        length -= 1
    if length == 0:
        return False
    backtrack(s, length - 1)
    s.assumptions[length - 1] = negate(s.assumptions[length - 1])
    s.closed[length - 1] = 1
    s.assumption_count = length
    s.ticks += 1
    return True
