"""An oracle on one incremental solver, where assuming a literal switches an item on."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from satcore.clock import Deadline, OutOfTime


class IncrementalSolver(Protocol):
    def add_clause(self, literals: Sequence[int], /) -> object: ...
    def solve(self, assumptions: Sequence[int], /, *, time_limit: Deadline) -> bool | None: ...
    def core(self) -> Iterable[int]: ...


class SelectorOracle:
    """Item `i` holds whenever the literal `selectors[i]` is true. Selectors must differ.

    With `permanent`, each decision becomes a unit clause. That is faster, but leaves the solver
    fit for no other question, and a selector must then have no other meaning.
    """

    def __init__(
        self, solver: IncrementalSolver, selectors: Sequence[int], *, permanent: bool = False
    ) -> None:
        self._solver = solver
        self._selectors = selectors
        self._items = {selector: item for item, selector in enumerate(selectors)}
        self._permanent = permanent
        self._kept: list[int] = []

    def refute(self, items: Sequence[int], deadline: Deadline) -> list[int] | None:
        # The next items to be left out come last, so successive calls share a prefix.
        assumptions = self._kept + [self._selectors[item] for item in reversed(items)]
        answer = self._solver.solve(assumptions, time_limit=deadline)
        if answer is None:
            raise OutOfTime
        return None if answer else [self._items[literal] for literal in self._solver.core()]

    def keep(self, item: int) -> Iterable[int]:
        if self._permanent:
            self._solver.add_clause([self._selectors[item]])
        else:
            self._kept.append(self._selectors[item])
        return ()

    def drop(self, items: Sequence[int]) -> None:
        if self._permanent:
            for item in items:
                self._solver.add_clause([-self._selectors[item]])
