"""Short learnt clauses, set aside as zero-terminated DIMACS for other solvers."""

from satcore.jit import Int32s, kernel
from satcore.kernel.literals import to_dimacs, variable_of
from satcore.kernel.state import State
from satcore.kernel.trail import root_size

SHARED_GLUE = 6
_LONGEST = 60


@kernel
def _export(s: State, literals: Int32s, begin: int, end: int) -> None:
    """A clause that does not fit, or that has a variable beyond the bound, is left out."""
    size = s.exports_size
    if size + end - begin >= s.exports_capacity:
        return
    for index in range(begin, end):
        if variable_of(literals[index]) > s.export_bound:
            return
        s.exports[size] = to_dimacs(literals[index])
        size += 1
    s.exports[size] = 0
    s.exports_size = size + 1


@kernel
def export_learnt(s: State, glue: int) -> None:
    if glue <= SHARED_GLUE and s.learnt_size <= _LONGEST:
        _export(s, s.learnt, 0, s.learnt_size)


@kernel
def export_units(s: State) -> None:
    while s.exported_units < root_size(s) and s.exports_size + 1 < s.exports_capacity:
        _export(s, s.trail, s.exported_units, s.exported_units + 1)
        s.exported_units += 1
