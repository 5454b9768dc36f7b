"""All models of a solver, as they are found."""

from collections.abc import Callable, Iterator

import numpy as np

from satcore.boundary import Values
from satcore.clock import Deadline
from satcore.driver import Driver
from satcore.kernel.state import NEVER, PAUSED, UNSATISFIABLE

_BATCH_BYTES = 1 << 22


class Enumeration:
    """Iterate for batches of models, or call `count`. Another search on the solver ends it.

    A batch is an int8 table with a model in each row, indexed by variable. The first are small.
    `complete` says that there are no more.
    """

    def __init__(
        self, driver: Driver, deadline: Deadline, largest_batch: int, is_current: Callable[[], bool]
    ) -> None:
        self.complete = False
        self._driver = driver
        self._deadline = deadline
        self._largest_batch = largest_batch
        self._is_current = is_current
        self._stopped = False
        self._running = False
        self._found_earlier = 0

    @property
    def found(self) -> int:
        """The number of models so far. It rises during a search, for `on_progress` to show."""
        return self._found_earlier + (self._driver.state.model_count if self._running else 0)

    def path(self) -> tuple[list[int], list[int]]:
        """Literals, and forks among them, that say which models are left after a pause.

        Those are the models of all the literals and, for the position of each fork, the models of
        the literals before it that falsify the one at it.
        """
        s = self._driver.state
        literals = s.assumptions[: s.assumption_count]
        forks = np.flatnonzero(s.closed[: s.assumption_count] == 0)
        return ((literals >> 1) * (1 - 2 * (literals & 1))).tolist(), forks.tolist()

    def __iter__(self) -> Iterator[Values]:
        return self

    def __next__(self) -> Values:
        s = self._driver.state
        while not self._stopped:
            fitting = _BATCH_BYTES // (s.variable_count + 1)
            self._driver.expect_models(max(min(self.found, fitting, self._largest_batch), 1))
            self._run()
            if s.model_count:
                return self._driver.models()
        raise StopIteration

    def count(self) -> int:
        """Go through the remaining models without reading them out, and give `found`."""
        s = self._driver.state
        if not self._stopped:
            s.model_count, s.model_width, s.model_limit = 0, 0, NEVER
            self._run()
        return self.found

    def _run(self) -> None:
        if not self._is_current():
            raise RuntimeError("the solver has been used for another search since")
        s = self._driver.state
        self._running = True
        try:
            status = self._driver.run(self._deadline)
        except BaseException:
            self._stopped = True
            raise
        finally:
            self._found_earlier, self._running = self.found, False
        self.complete = status == UNSATISFIABLE
        self._stopped = status in (UNSATISFIABLE, PAUSED) or self._deadline.expired
        s.interrupted = s.interrupted and not self._stopped
