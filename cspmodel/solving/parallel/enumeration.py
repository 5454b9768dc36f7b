"""Counting on threads, and counting or listing on a cluster."""

from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from typing import Any

from cspmodel.language.nodes import Variable
from cspmodel.solving.decoding import Values
from cspmodel.solving.enumeration import Source
from cspmodel.solving.parallel.cluster import Cluster
from cspmodel.solving.parallel.conquest import Conquest
from cspmodel.solving.parallel.cubes import Cube, Vocabulary
from cspmodel.solving.parallel.tasks import Job, Report, Task
from cspmodel.solving.result import Count
from cspmodel.solving.session import Session
from cspmodel.solving.solve import Request
from satcore.clock import Deadline, TimeLimit
from satcore.enumeration import Enumeration


class _Threads:
    def __init__(self, executor: ThreadPoolExecutor, size: int, job: Job) -> None:
        self._executor = executor
        self._size = size
        self._job = job

    def size(self) -> int:
        return self._size

    def time_limit(self, deadline: Deadline) -> TimeLimit:
        return deadline

    def submit(self, task: Task) -> Future[Report]:
        return self._executor.submit(task.run, self._job)

    def report(self, future: Future[Report]) -> Report:
        return future.result()


def count_on_threads(
    session: Session, request: Request, over: Sequence[Variable], paused: Enumeration, threads: int
) -> Count:
    """Carry on a count from where it has paused."""
    job = Job(session.statement, session.settings, request.assumptions, over)
    left = Vocabulary(session, [x.index for x in over], with_bits=True).left(Cube(), paused)
    deadline, found = Deadline(parent=request.deadline), paused.found
    with ThreadPoolExecutor(threads) as executor:
        conquest = Conquest(_Threads(executor, threads, job), session.statistics())
        try:
            for report in conquest.reports(left, deadline, Task):
                found += report.count
                if request.on_progress:
                    request.on_progress(conquest.stats | {"solutions": found})
        finally:
            deadline.cancel()
    return Count.of(found, conquest.complete, conquest.stats)


class ClusterSource(Source):
    """Connects when the first solution is asked for, and lets go after the last."""

    def __init__(self, session: Session, request: Request, over: Sequence[Variable]) -> None:
        workers, scheduler = request.crew
        job = Job(session.statement, session.settings, request.assumptions, over)
        self._cluster = Cluster(str(scheduler), workers, job)
        self._conquest = Conquest(self._cluster, session.statistics())
        self._request = request
        self._lists = True
        self._reports = self._conquer()

    def statistics(self) -> dict[str, Any]:
        return self._conquest.stats

    def batches(self) -> Generator[Values, None, None]:
        with closing(self._reports):
            for report in self._reports:
                yield from report.solutions

    def count(self) -> Count:
        self._lists = False
        for _ in self._reports:
            pass
        return Count.of(self.found, self.complete, self.statistics())

    def _conquer(self) -> Generator[Report, None, None]:
        def make_task(cube: Cube, seconds: float, limit: TimeLimit) -> Task:
            return Task(cube, seconds, limit, self._lists)

        reports = self._conquest.reports(Cube(), self._request.deadline, make_task)
        with self._cluster, closing(reports):
            for report in reports:
                self.found += report.count
                self.complete = self._conquest.complete
                if on_progress := self._request.on_progress:
                    on_progress(self.statistics() | {"solutions": self.found})
                yield report
