"""What all techniques run in: budgets, slices, memory, and a tidy formula before and after."""

from collections.abc import Callable

from satcore.clock import Deadline, OutOfTime
from satcore.jit import Entry, Struct, kernel
from satcore.kernel import entries, memory
from satcore.kernel.memory import has_room
from satcore.kernel.state import State

_SLICE_TICKS = 2_000_000


class Refuted(Exception):
    """Ends the simplification early: the empty clause was found."""


class Job(Struct):
    """The progress of a technique through its candidates."""

    cursor: int
    end: int
    tick_budget: int  # the value of `s.ticks` at which to give up
    wanted_words: int  # set to pause until the arena has that much room


@kernel
def may_proceed(s: State, job: Job) -> bool:
    is_idle = job.cursor >= job.end or job.wanted_words > 0 or s.inconsistent
    return not is_idle and s.ticks < s.tick_limit and has_room(s)


class Session:
    """Techniques only mark clauses as garbage, and may stop after any slice."""

    def __init__(self, state: State, deadline: Deadline, drain_proof: Callable[[], None]) -> None:
        self.state = state
        self._deadline = deadline
        self._drain_proof = drain_proof

    def make_room(self, words: int = 0) -> None:
        self._drain_proof()
        memory.make_room(self.state, words)

    def work(self, step: Entry, job: Job) -> None:
        """Call `step(state, job)` until the job or its budget is at an end."""
        while job.cursor < job.end and self.state.ticks < job.tick_budget:
            self.work_a_slice(step, job)

    def work_a_slice(self, step: Entry, job: Job) -> None:
        s = self.state
        self._check()
        self.make_room(job.wanted_words)
        job.wanted_words = 0
        s.tick_limit = min(s.ticks + _SLICE_TICKS, job.tick_budget)
        step(s, job)

    def tidy(self) -> None:
        """Afterwards the watches are right, and no clause is garbage or has a fixed variable."""
        self._check()
        self.leave()
        self._check()

    def leave(self) -> None:
        """Tidy up whatever the time, so that the search can go on."""
        s = self.state
        entries.return_to_root(s)
        s.probing = False
        self.make_room()
        while entries.tidy(s):
            self.make_room()

    def _check(self) -> None:
        if self.state.inconsistent:
            raise Refuted
        if self.state.interrupted or self._deadline.expired:
            raise OutOfTime
