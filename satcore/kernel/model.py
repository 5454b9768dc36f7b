"""Reading out a model, with values for the variables that simplification removed.

`s.extension` holds the removed clauses in order, each as its size, its literals and its size again.
The first literal is that of the removed variable, and may be flipped to make the clause true.
"""

from satcore.jit import kernel, outline_kernel
from satcore.kernel.literals import positive, sign_of, variable_of
from satcore.kernel.state import State


@outline_kernel
def record_model(s: State) -> None:
    """Add a row of 1 and -1, indexed by variable, to `s.models`. With no width, only count it."""
    row = s.model_count * s.model_width
    s.model_count += 1
    if s.model_width == 0:
        return
    for variable in range(1, s.model_width):
        s.models[row + variable] = 1 if s.values[positive(variable)] > 0 else -1
    end = s.extension_size - 1
    while end > 0:
        begin = end - s.extension[end]
        if not _is_satisfied(s, row, begin, end):
            s.models[row + variable_of(s.extension[begin])] = sign_of(s.extension[begin])
        end = begin - 2
    s.ticks += s.model_width + s.extension_size >> 4


@kernel
def _is_satisfied(s: State, row: int, begin: int, end: int) -> bool:
    for index in range(begin, end):
        literal = s.extension[index]
        if s.models[row + variable_of(literal)] == sign_of(literal):
            return True
    return False
