"""When each technique runs, and for how long. Both follow counts of work, so runs repeat."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from satcore.clock import OutOfTime
from satcore.kernel.search import search_age
from satcore.kernel.state import State
from satcore.simplify.eliminate import Eliminator
from satcore.simplify.probe import Prober
from satcore.simplify.session import Refuted, Session
from satcore.simplify.substitute import substitute
from satcore.simplify.subsume import subsume
from satcore.simplify.vivify import vivify
from satcore.simplify.walk import walk

_LEAST_TICKS = 20_000
_ELIMINATION_ROUNDS = 3
# Elimination pays for the rest of the search, so at first it may read the formula this often.
_ELIMINATION_READS = 2


class Schedule:
    def __init__(self, state: State) -> None:
        self._state = state
        self._prober = Prober()
        self._eliminator = Eliminator()
        self._rounds = 0
        self._ticks_at: dict[str, int] = {}

    def simplify(self, session: Session) -> None:
        s, options = self._state, self._state.options
        if not self._is_affordable("probe"):
            s.next_simplify = search_age(s) + options.simplify_interval // 4 + 1
            return
        self._rounds += 1
        growth = self._rounds * math.log10(self._rounds + 9) ** 2
        s.next_simplify = search_age(s) + int(options.simplify_interval * growth)
        probing = self._budget("probe", options.probe_effort)
        vivifying = self._budget("vivify", options.vivify_effort)
        eliminating = self._budget("eliminate", options.eliminate_effort)
        with self._apart_from_search(session):
            session.tidy()
            if options.substitute:
                substitute(session)
            if probing:
                self._prober.run(session, probing)
            if eliminating:
                advance = _ELIMINATION_READS * s.arena_size // self._rounds
                self._eliminate(session, eliminating + advance)
            if vivifying:
                vivify(session, vivifying)

    def walk(self, session: Session) -> None:
        """Local search knows neither a theory nor assumptions, so it would mislead with those."""
        s = self._state
        if s.theory_propagate or s.assumption_count or not self._is_affordable("walk"):
            return
        if ticks := self._budget("walk", s.options.walk_effort):
            with self._apart_from_search(session):
                session.tidy()
                walk(session, ticks)

    def _eliminate(self, session: Session, ticks: int) -> None:
        s = self._state
        end = s.ticks + ticks
        for _ in range(_ELIMINATION_ROUNDS):
            if s.options.subsume:
                subsume(session, (end - s.ticks) // 3)
            is_fruitful = self._eliminator.run(session, end - s.ticks)
            end = self._eliminator.tick_budget
            if not is_fruitful or s.ticks >= end:
                break

    def _is_affordable(self, technique: str) -> bool:
        """Whether the search has since done much more work than reading all the clauses takes."""
        s = self._state
        return s.ticks - self._ticks_at.get(technique, 0) >= s.options.patience * s.arena_size

    def _budget(self, technique: str, effort: int) -> int:
        ticks = self._state.ticks - self._ticks_at.get(technique, 0)
        self._ticks_at[technique] = self._state.ticks
        return max(ticks, _LEAST_TICKS) * effort // 1000

    @contextmanager
    def _apart_from_search(self, session: Session) -> Iterator[None]:
        s = self._state
        ticks = s.ticks
        try:
            with suppress(OutOfTime, Refuted):
                yield
        finally:
            session.leave()
            s.simplify_ticks += s.ticks - ticks
            s.ticks = ticks
