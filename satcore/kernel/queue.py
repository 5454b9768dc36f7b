"""The focused mode's order: variables move to the front when bumped (Biere and Fröhlich 2015).

`queue_last` is the front. Stamps rise towards it, and all beyond `queue_search` are assigned.
"""

from satcore.jit import kernel, outline_kernel
from satcore.kernel.literals import positive
from satcore.kernel.state import ELIMINATED, SPARE, State

# The words that `s.links` holds for each variable. Variable 0 stands before the first.
PREVIOUS, NEXT, STAMP, LINK_WORDS = range(4)
_LAST_STAMP = (1 << 31) - 1


@kernel
def stamp_of(s: State, variable: int) -> int:
    return s.links[LINK_WORDS * variable + STAMP]


@kernel
def is_decidable(s: State, variable: int) -> bool:
    return s.values[positive(variable)] == 0 and not s.flags[variable] & (ELIMINATED | SPARE)


@outline_kernel
def _renumber_stamps(s: State) -> None:
    s.queue_stamp = variable = 0
    while variable != s.queue_last:
        variable = s.links[LINK_WORDS * variable + NEXT]
        s.queue_stamp += 1
        s.links[LINK_WORDS * variable + STAMP] = s.queue_stamp


@kernel
def dequeue(s: State, variable: int) -> None:
    link = LINK_WORDS * variable
    previous, following = s.links[link + PREVIOUS], s.links[link + NEXT]
    s.links[LINK_WORDS * previous + NEXT] = following
    if following:
        s.links[LINK_WORDS * following + PREVIOUS] = previous
    else:
        s.queue_last = previous
    if s.queue_search == variable:
        s.queue_search = previous
    s.links[link + STAMP] = 0


@kernel
def move_to_front(s: State, variable: int) -> None:
    """Put the variable at the front, whether or not it was in the queue."""
    if stamp_of(s, variable):
        dequeue(s, variable)
    if s.queue_stamp == _LAST_STAMP:
        _renumber_stamps(s)
    s.queue_stamp += 1
    link = LINK_WORDS * variable
    s.links[link + PREVIOUS] = s.queue_last
    s.links[link + NEXT] = 0
    s.links[link + STAMP] = s.queue_stamp
    s.links[LINK_WORDS * s.queue_last + NEXT] = variable
    s.queue_last = variable
    if s.values[positive(variable)] == 0:
        s.queue_search = variable


@kernel
def next_in_queue(s: State) -> int:
    """The foremost variable that can be decided. There must be one."""
    variable = s.queue_search
    while not is_decidable(s, variable):
        variable = s.links[LINK_WORDS * variable + PREVIOUS]
    s.queue_search = variable
    return variable
