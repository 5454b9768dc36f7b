"""Taking a variable out of the search, and keeping its clauses as `kernel/model.py` reads them."""

from satcore.jit import Int32s, kernel
from satcore.kernel.queue import dequeue, stamp_of
from satcore.kernel.state import ELIMINATED, State

FRAME_WORDS = 2


@kernel
def save_clause(s: State, witness: int, literals: Int32s, begin: int, end: int) -> None:
    """`witness` is the clause's literal of the variable that goes."""
    top = s.extension_size
    s.extension[top] = s.extension[top + 1 + end - begin] = end - begin
    s.extension[top + 1] = witness
    top += 2
    for index in range(begin, end):
        if literals[index] != witness:
            s.extension[top] = literals[index]
            top += 1
    s.extension_size = top + 1


@kernel
def retire(s: State, variable: int) -> None:
    s.flags[variable] |= ELIMINATED
    s.assignable -= 1
    s.untidy = True
    if stamp_of(s, variable):
        dequeue(s, variable)
