"""The stack of assertions that scripts and the Python API share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from satcore.clock import Deadline, OutOfTime
from satcore.smt.model import Model
from satcore.smt.terms import Term

if TYPE_CHECKING:
    from satcore.smt.engine import Engine

# Retracted assertions leave atoms behind. Past this many more of them than live ones, a fresh
# engine is cheaper than what the old one has learnt.
_SPARE_RETRACTIONS = 20


class Assertions:
    def __init__(self) -> None:
        self.formulas: list[Term] = []
        self.model: Model | None = None
        """After a check that found one, until the next change."""
        self.core: tuple[list[int], list[int]] | None = None
        """After a refutation: the places of the retractable formulas, and assumptions, it used."""
        self._retractable: list[bool] = []
        self._engine: Engine | None = None
        self._selectors: list[int] = []
        self._retracted = 0

    def add(self, formula: Term, retractable: bool) -> None:
        self.formulas.append(formula)
        self._retractable.append(retractable)
        self.model = self.core = None

    def truncate(self, count: int) -> None:
        """Retract all formulas but the first `count`."""
        dropped = self._selectors[count:]
        self._retracted += len(dropped)
        if self._engine and all(dropped) and self._retracted <= count + _SPARE_RETRACTIONS:
            for selector in dropped:
                self._engine.add_clause([-selector])
        else:
            self._engine, self._selectors, self._retracted = None, [], 0
        del self.formulas[count:], self._retractable[count:], self._selectors[count:]
        self.model = self.core = None

    def statistics(self) -> dict[str, int]:
        return self._engine.statistics() if self._engine else {}

    def check(self, assumptions: Sequence[Term], deadline: Deadline) -> bool | None:
        from satcore.smt.engine import Engine

        self.model = self.core = None
        engine = self._engine = self._engine or Engine()
        try:
            for place in range(len(self._selectors), len(self.formulas)):
                deadline.check()
                self._selectors.append(engine.add(self.formulas[place], self._retractable[place]))
        except OutOfTime:
            return None
        assumed = [engine.encoder.literal(assumption) for assumption in assumptions]
        answer = engine.solve([*filter(None, self._selectors), *assumed], time_limit=deadline)
        if answer:
            self.model = engine.checked_model([*self.formulas, *assumptions])
        elif answer is not None:
            used = set(engine.core())
            self.core = (_places(self._selectors, used), _places(assumed, used))
        return answer


def _places(literals: list[int], used: set[int]) -> list[int]:
    return [place for place, literal in enumerate(literals) if literal in used]
