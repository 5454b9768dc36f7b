"""DRAT steps, buffered until Python hands them to `sink.write(steps)`.

`steps` is an int32 array of whole steps, valid only during that call. A step is DIMACS literals and
0, with DELETE before them unless it adds the clause. Every added clause follows by unit propagation
from the input and the earlier ones. A unit is added before its reason is deleted.
"""

from typing import TYPE_CHECKING, Protocol

from satcore.jit import Int32s, kernel, outline_kernel
from satcore.kernel.literals import to_dimacs
from satcore.kernel.state import State
from satcore.kernel.trail import DECISION, reason_of, root_size

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

ADD, DELETE = 0, -(2**31)


class ProofSink(Protocol):
    def write(self, steps: "NDArray[np.int32]", /) -> object: ...


@outline_kernel
def log_step(s: State, kind: int, literals: Int32s, begin: int, end: int) -> None:
    if not s.proving:
        return
    s.proof[s.proof_size] = DELETE
    s.proof_size += kind == DELETE
    for index in range(begin, end):
        s.proof[s.proof_size] = to_dimacs(literals[index])
        s.proof_size += 1
    s.proof[s.proof_size] = 0
    s.proof_size += 1


@kernel
def log_units(s: State) -> None:
    """Add what propagation has fixed at the root, so that the reasons can be deleted."""
    for position in range(s.proved_units, root_size(s)):
        if reason_of(s, s.trail[position]) != DECISION:
            log_step(s, ADD, s.trail, position, position + 1)
    s.proved_units = root_size(s)


@kernel
def refute(s: State) -> None:
    if not s.inconsistent:
        log_step(s, ADD, s.trail, 0, 0)
        s.inconsistent = True
