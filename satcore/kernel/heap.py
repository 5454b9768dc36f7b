"""The stable mode's order: exponentially decaying scores (EVSIDS) in a binary heap.

Places count from 1, and 0 means absent. In stable mode every decidable variable is present.
"""

from satcore.jit import kernel, outline_kernel
from satcore.kernel.queue import is_decidable
from satcore.kernel.state import State

_LARGEST_SCORE = 1e150


@kernel
def _sift_up(s: State, variable: int, place: int) -> None:
    score = s.scores[variable]
    while place > 1 and s.scores[s.heap[place >> 1]] < score:
        parent = s.heap[place >> 1]
        s.heap[place] = parent
        s.heap_places[parent] = place
        place >>= 1
    s.heap[place] = variable
    s.heap_places[variable] = place


@kernel
def _remove_top(s: State) -> None:
    heap, scores = s.heap, s.scores
    s.heap_places[heap[1]] = 0
    variable = heap[s.heap_size]
    s.heap_size -= 1
    if s.heap_size == 0:
        return
    score, place = scores[variable], 1
    while 2 * place <= s.heap_size:
        child = 2 * place
        # The slot past the end still holds `variable`, which stops the descent if it wins.
        child += scores[heap[child + 1]] > scores[heap[child]]
        if scores[heap[child]] <= score:
            break
        heap[place] = heap[child]
        s.heap_places[heap[child]] = place
        place = child
    heap[place] = variable
    s.heap_places[variable] = place


@kernel
def insert_in_heap(s: State, variable: int) -> None:
    if s.heap_places[variable] == 0:
        s.heap_size += 1
        _sift_up(s, variable, s.heap_size)


@kernel
def raise_score(s: State, variable: int, score: float) -> None:
    s.scores[variable] = score
    if s.heap_places[variable]:
        _sift_up(s, variable, s.heap_places[variable])


@outline_kernel
def _rescale(s: State) -> None:
    for variable in range(1, s.variable_count + 1):
        s.scores[variable] /= _LARGEST_SCORE
    s.score_increment /= _LARGEST_SCORE


@kernel
def decay_scores(s: State) -> None:
    """Making later bumps larger has the same effect as making all scores smaller."""
    s.score_increment /= 1 - s.options.decay / 1000
    if s.score_increment > _LARGEST_SCORE:
        _rescale(s)


@kernel
def next_in_heap(s: State) -> int:
    """The decidable variable with the highest score. There must be one."""
    while not is_decidable(s, s.heap[1]):
        _remove_top(s)
    return s.heap[1]
