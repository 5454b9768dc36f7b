"""All solutions, each once. An enumeration has a solver of its own, so the model is untouched."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress
from typing import Any

import numpy as np

from cspmodel.language.nodes import Operand, Variable
from cspmodel.solving.checking import Checker
from cspmodel.solving.decoding import Values
from cspmodel.solving.result import Count, Result, Status
from cspmodel.solving.session import Session
from cspmodel.solving.solve import INSTANT_SECONDS, Request
from satcore.boundary import Values as Models
from satcore.clock import Deadline, OutOfTime, now

_LARGEST_BATCH = 4096
# Decoding takes a machine word for each literal of each solution in a batch.
_BATCH_LITERALS = 1 << 21


class Enumerator:
    """A session, made ready to go through the values that some variables can take together."""

    def __init__(
        self,
        session: Session,
        assumptions: Sequence[Operand],
        over: Sequence[Variable],
        deadline: Deadline,
    ) -> None:
        self._session = session
        translation = session.translation
        translation.eager_variables = over
        translation.state_constraints(deadline)
        with translation.working():
            premises = [session.lowering.literal(assumption) for assumption in assumptions]
        session.commit(deadline, premises)
        session.load(deadline)
        readings = translation.decoder.readings
        projection = [abs(literal) for x in over for literal in readings[x.index].literals]
        self._variables = np.array(sorted(set(projection) - {1}), np.int32)
        width = sum([len(reading.literals) + 1 for reading in readings]) + 1
        # The engine keeps the values of the latest model only.
        self._batch = 1 if translation.decoder.has_lazy else max(_BATCH_LITERALS // width, 1)

    def models(self, deadline: Deadline, cube: Sequence[int] = (), limit: int | None = None) -> Any:
        """The solver's enumeration, within a cube of clause literals."""
        solver = self._session.solver
        if self._session.settings.is_textbook:
            return solver.enumerate(self._variables, deadline)
        batch = min(self._batch, limit or _LARGEST_BATCH, _LARGEST_BATCH)
        return solver.enumerate(self._variables, deadline, cube, batch)

    def decode(self, batch: Models) -> Values:
        engine = self._session.engine
        return self._session.translation.decoder.decode(batch, engine.values() if engine else None)


class Source(ABC):
    """Where solutions come from. `complete` says that there are no more than those `found`."""

    found = 0
    complete = False

    @abstractmethod
    def statistics(self) -> dict[str, Any]: ...

    @abstractmethod
    def batches(self) -> Generator[Values, None, None]:
        """Tables with the values of a solution in each row, not yet checked."""

    @abstractmethod
    def count(self) -> Count:
        """Go through the rest without decoding them."""


class _LocalSource(Source):
    def __init__(
        self, session: Session, request: Request, over: Sequence[Variable], limit: int | None
    ) -> None:
        self._session = session
        self._request = request
        self._over = over
        self._models: Any = None
        self._alone = Deadline()
        self._threads = 1
        with suppress(OutOfTime):
            self._enumerator = Enumerator(session, request.assumptions, over, request.deadline)
            self._models = self._enumerator.models(request.deadline, limit=limit)
            session.solver.on_progress = self._between_slices

    def _between_slices(self) -> None:
        if on_progress := self._request.on_progress:
            on_progress(self.statistics() | {"solutions": self._models.found})
        if self._alone.expired:
            from satcore.parallel import worker_count

            self._alone, self._threads = Deadline(), worker_count(self._request.crew.workers, None)
            if self._threads > 1 and self._session.translation.is_current:
                self._session.solver.interrupt()

    def statistics(self) -> dict[str, Any]:
        return self._session.statistics()

    def batches(self) -> Generator[Values, None, None]:
        while self._models is not None:
            began = now()
            batch = next(self._models, None)
            self._session.solve_seconds += now() - began
            self.found, self.complete = self._models.found, self._models.complete
            if batch is None:
                return
            yield self._enumerator.decode(batch)

    def count(self) -> Count:
        session, request, models = self._session, self._request, self._models
        if models is None:
            return Count.of(0, False, self.statistics())
        if request.crew.workers != 1:
            # Each thread encodes the model for itself.
            self._alone = Deadline(INSTANT_SECONDS + 2 * session.translation.seconds)
        began = now()
        models.count()
        session.solve_seconds += now() - began
        if models.complete or request.deadline.expired or self._threads == 1:
            return Count.of(models.found, models.complete, self.statistics())
        from cspmodel.solving.parallel.enumeration import count_on_threads

        return count_on_threads(session, request, self._over, models, self._threads)


class Solutions(Iterator[Result]):
    """Finds solutions as they are asked for. Once it ends, `complete` says that none was missed."""

    def __init__(
        self, session: Session, request: Request, over: Sequence[Variable], limit: int | None = None
    ) -> None:
        self.complete = False
        self._statement = session.statement
        self._limit = limit
        # The model is taken as it is now, whatever is added before the first solution is asked for.
        self._checker = Checker(session.statement, request.assumptions)
        if request.crew.scheduler:
            from cspmodel.solving.parallel.enumeration import ClusterSource

            self._source: Source = ClusterSource(session, request, over)
        else:
            self._source = _LocalSource(session, request, over, limit)
        self._results = self._generate()

    def __next__(self) -> Result:
        return next(self._results)

    @property
    def stats(self) -> dict[str, Any]:
        return self._source.statistics()

    def _generate(self) -> Generator[Result, None, None]:
        source, given = self._source, 0
        with closing(source.batches()) as batches:
            for solutions in batches:
                self._checker.check_all(solutions)
                stats = self.stats
                for values in solutions.tolist():
                    given += 1
                    yield Result(self._statement, Status.SAT, values, stats)
                    if given == self._limit:
                        self.complete = source.complete and source.found == given
                        return
        self.complete = source.complete

    def count(self) -> Count:
        """How many there are in all, without decoding any."""
        return self._source.count()

    def close(self) -> None:
        """Stop early, and let go of the cluster if there is one."""
        self._results.close()
