"""Lets several searches use one translation, so that a problem is encoded only once."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from cspmodel.solving.translation import Translation
from satcore.clock import Deadline, OutOfTime


class Turns:
    """A search holds the turn at all times, except while its solver runs."""

    def __init__(self, translation: Translation, deadline: Deadline) -> None:
        self.lock = threading.RLock()
        self._translation = translation
        self._deadline = deadline

    def take(self) -> None:
        self.lock.acquire()
        # Whoever had the turn may have been stopped halfway through a change.
        if self._deadline.expired or not self._translation.is_sound:
            raise OutOfTime

    def give(self) -> None:
        # Ctrl-C can come while a thread waits, and then it has nothing to give.
        with suppress(RuntimeError):
            self.lock.release()

    @contextmanager
    def given(self) -> Iterator[None]:
        self.give()
        yield
        self.take()
