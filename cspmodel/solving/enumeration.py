"""All solutions, each once. An enumeration has a solver of its own, so the model is untouched."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cspmodel.language.nodes import Variable
from cspmodel.solving.checking import Checker
from cspmodel.solving.result import Count, Result, Status
from cspmodel.solving.session import Session
from cspmodel.solving.solve import Request
from satcore.clock import OutOfTime, now

_LARGEST_BATCH = 4096
# Decoding takes a machine word for each literal of each solution in a batch.
_BATCH_LITERALS = 1 << 21


class Solutions(Iterator[Result]):
    """Finds solutions as they are asked for. Once it ends, `complete` says that none was missed."""

    def __init__(
        self, session: Session, request: Request, over: Sequence[Variable], limit: int | None = None
    ) -> None:
        self.complete = False
        self._session = session
        self._request = request
        self._over = over
        self._limit = limit
        self._found = 0
        # The model is taken as it is now, whatever is added before the first solution is asked for.
        self._checker = Checker(session.statement, request.assumptions)
        self._models = self._start()
        self._results = self._generate()

    def __next__(self) -> Result:
        return next(self._results)

    @property
    def stats(self) -> dict[str, Any]:
        return self._session.statistics()

    def _start(self) -> Any:
        session, (deadline, assumptions, _, _, on_progress, _) = self._session, self._request
        translation = session.translation
        translation.eager_variables = self._over
        try:
            translation.state_constraints(deadline)
            with translation.working():
                premises = [session.lowering.literal(assumption) for assumption in assumptions]
            session.commit(deadline, premises)
            session.load(deadline)
        except OutOfTime:
            return None
        readings = translation.decoder.readings
        projection = [abs(literal) for x in self._over for literal in readings[x.index].literals]
        width = sum([len(reading.literals) + 1 for reading in readings]) + 1
        batch = min(max(_BATCH_LITERALS // width, 1), self._limit or _LARGEST_BATCH, _LARGEST_BATCH)
        # The engine keeps the values of the latest model only.
        batch = 1 if translation.decoder.has_lazy else batch
        variables = np.array(sorted(set(projection) - {1}), np.int32)
        batching = {} if session.settings.is_textbook else {"largest_batch": batch}
        models = session.solver.enumerate(variables, deadline, **batching)
        if on_progress:
            session.solver.on_progress = lambda: on_progress(
                self.stats | {"solutions": models.found}
            )
        return models

    def _generate(self) -> Iterator[Result]:
        session = self._session
        while self._models is not None:
            began = now()
            batch = next(self._models, None)
            session.solve_seconds += now() - began
            if batch is None:
                self.complete = self._models.complete
                return
            lazy_values = session.engine.values() if session.engine else None
            solutions = session.translation.decoder.decode(batch, lazy_values)
            self._checker.check_all(solutions)
            stats = self.stats
            for values in solutions.tolist():
                self._found += 1
                yield Result(session.statement, Status.SAT, values, stats)
                if self._found == self._limit:
                    self.complete = self._models.complete and self._models.found == self._found
                    return

    def count(self) -> Count:
        """How many there are in all, without decoding any."""
        if self._models is None:
            return Count.of(0, False, self.stats)
        began = now()
        self._models.count()
        self._session.solve_seconds += now() - began
        return Count.of(self._models.found, self._models.complete, self.stats)
