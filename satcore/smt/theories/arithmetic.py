"""Chooses the cheapest solver that is exact for the atoms so far, and replaces it as needed."""

from collections.abc import Sequence
from math import lcm

from satcore.clock import Deadline
from satcore.kernel.state import State
from satcore.smt.encoding.clauses import Clauses
from satcore.smt.encoding.linear import Bounds
from satcore.smt.numbers import Number
from satcore.smt.theories.integers import Integers, Vertex
from satcore.smt.theories.loading import DifferenceLoader, Loader
from satcore.smt.theories.simplex_loading import SimplexLoader

# Potentials sink by up to a path's length at each conflict, so paths must be far from overflow.
_LONGEST_PATH = 1 << 50
# Large numbers often pass. So after this much work on them, and twice as much each further time,
# machine integers get another try.
_FIRST_UNBOUNDED_WORK = 100_000


class Arithmetic:
    def __init__(self, bounds: Bounds, clauses: Clauses, search: State) -> None:
        self._bounds = bounds
        self._search = search
        self._integers = Integers(bounds, clauses)
        self._surveyed = (0, 0)
        self._only_differences = True
        self._denominator = 1
        self._largest: Number = 0
        self.overflows = 0
        self.solver: Loader | None = None

    @property
    def may_be_fractional(self) -> bool:
        return isinstance(self.solver, SimplexLoader) and any(self._bounds.is_integer)

    def update(self) -> bool:
        """Load what is new and return True, unless the solver has to be replaced."""
        self._survey()
        solver = self.solver
        if solver is None or (type(solver), solver.scale) != self._plan() or solver.is_spent:
            return False
        solver.load()
        return not solver.is_spent

    def replace(self) -> None:
        """Start a new solver. The search must be at the root."""
        kind, scale = self._plan()
        old = self.solver
        if kind is DifferenceLoader:
            self.solver = DifferenceLoader(self._bounds, scale)
        elif isinstance(old, SimplexLoader) and old.state.overflowed:
            work_limit = _FIRST_UNBOUNDED_WORK << self.overflows
            self.overflows += 1
            self.solver = SimplexLoader(self._bounds, scale, self._search, work_limit)
        else:
            self.solver = SimplexLoader(self._bounds, scale, self._search)
        self.solver.load()
        if self.solver.state.overflowed:
            self.replace()

    def _survey(self) -> None:
        bounds = self._bounds
        columns, atoms = self._surveyed
        for form, is_integer in zip(bounds.forms[columns:], bounds.is_integer[columns:]):
            is_difference = [coefficient for _, coefficient in form] in ([1], [1, -1])
            self._only_differences &= is_difference and is_integer == bounds.is_integer[0]
        for atom in bounds.atoms[atoms:]:
            self._denominator = lcm(self._denominator, int(atom.bound.denominator))
            self._largest = max(self._largest, atom.bound, -atom.bound)
        self._surveyed = (len(bounds.forms), len(bounds.atoms))

    def _plan(self) -> tuple[type[Loader], int]:
        nodes = len(self._bounds.variables) + 1
        # Over the reals, the strict edges of a cycle must together weigh less than any true gap.
        scale = 1 if self._bounds.is_integer[0] else self._denominator << nodes.bit_length()
        if self._only_differences and (self._largest + 1) * scale * nodes < _LONGEST_PATH:
            return DifferenceLoader, scale
        return SimplexLoader, self._denominator

    def solution(self, truths: Sequence[bool], deadline: Deadline) -> list[Number] | None:
        """A value for each column; or None, with new clauses or atoms, if one should be whole."""
        solver = self.solver
        assert solver is not None
        values = solver.values()
        if isinstance(solver, SimplexLoader) and self._integers.fractional(values):
            vertex = Vertex(values, *solver.limits(), solver.row)
            return self._integers.settle(vertex, truths, deadline)
        return values
