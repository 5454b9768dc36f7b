"""Cube-and-conquer: keeps workers supplied with cubes, and takes each report exactly once."""

from collections.abc import Callable, Generator
from concurrent.futures import Future
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, Protocol

from cspmodel.solving.incumbent import Incumbent
from cspmodel.solving.parallel.cubes import Cube
from cspmodel.solving.parallel.tasks import Report, Task
from satcore.clock import Deadline, TimeLimit, now

# Short slices spread the work quickly at first. Long ones cost less, and later the wait at the end
# matters little.
SHORTEST_SLICE = 0.1
LONGEST_SLICE = 1.0
_SLICES_PER_RUN = 30
# With a task in reserve, a worker does not wait for the network.
_TASKS_PER_WORKER = 2
_POLL_SECONDS = 0.05
_SUMMED = ("conflicts", "decisions", "propagations")


class Workers(Protocol):
    """Threads or a cluster, set up for one job."""

    def size(self) -> int: ...

    def time_limit(self, deadline: Deadline) -> TimeLimit:
        """The deadline in a form that reaches a worker."""

    def submit(self, task: Task) -> Future[Report]: ...

    def report(self, future: Future[Report]) -> Report | None:
        """What a task that is done has given, or None if that is lost."""


class Conquest:
    def __init__(self, workers: Workers, stats: dict[str, Any]) -> None:
        """`stats` has the work done so far."""
        self.stats: dict[str, Any] = {
            **stats,
            "cubes": 0,
            "cube_seconds": 0,
            "longest_cube_seconds": 0,
        }
        self.complete = False
        self._workers = workers
        self._began = now()
        self._solved_before = stats["solve_seconds"]

    def reports(
        self, cube: Cube, deadline: Deadline, make_task: Callable[[Cube, float, TimeLimit], Task]
    ) -> Generator[Report, None, None]:
        """Afterwards, `complete` says that they cover the whole cube. It may give empty ones."""
        workers, waiting = self._workers, [cube]
        running: dict[Future[Report], Cube] = {}
        done: SimpleQueue[Future[Report]] = SimpleQueue()
        self.complete = False
        try:
            while (waiting or running) and not deadline.expired:
                wanted = _TASKS_PER_WORKER * workers.size() - len(running)
                for part in _take(waiting, wanted):
                    task = make_task(part, self._slice(), workers.time_limit(deadline))
                    running[future := workers.submit(task)] = part
                    future.add_done_callback(done.put)
                try:
                    future = done.get(timeout=_POLL_SECONDS)
                except Empty:
                    yield Report(None)
                    continue
                report = workers.report(future) or Report(running[future])
                del running[future]
                waiting += [report.left] if report.left else []
                self.complete = not (waiting or running)
                self._record(report)
                yield report
        finally:
            for future in running:
                future.cancel()

    def _slice(self) -> float:
        return min(max((now() - self._began) / _SLICES_PER_RUN, SHORTEST_SLICE), LONGEST_SLICE)

    def _record(self, report: Report) -> None:
        stats = self.stats
        work = {name: stats[name] + report.stats.get(name, 0) for name in _SUMMED}
        self.stats = stats | report.stats | work
        self.stats["cubes"] += 1
        self.stats["cube_seconds"] = round(stats["cube_seconds"] + report.seconds, 6)
        longest = max(stats["longest_cube_seconds"], report.seconds)
        self.stats["longest_cube_seconds"] = round(longest, 6)
        self.stats["solve_seconds"] = round(self._solved_before + now() - self._began, 6)

    def optimise(self, incumbent: Incumbent, deadline: Deadline) -> bool | None:
        """True once the incumbent is final. Each task starts from the best solution known."""

        def make_task(rank: int, cube: Cube, seconds: float, limit: TimeLimit) -> Task:
            return Task(cube, seconds, limit, rank=rank, best=incumbent.values)

        for rank in range(len(incumbent.cost_expressions) or 1):
            for report in self.reports(Cube(), deadline, partial(make_task, rank)):
                for solutions in report.solutions:
                    incumbent.offer(solutions[0].tolist())
                if _is_settled(incumbent, rank):
                    break
            else:
                if not self.complete:
                    return None
                if incumbent.values is None:
                    break
                incumbent.raise_bound(rank, incumbent.costs[rank])
        return True


def _is_settled(incumbent: Incumbent, rank: int) -> bool:
    if not incumbent.cost_expressions:
        return incumbent.values is not None
    return bool(incumbent.costs) and incumbent.bounds[rank] == incumbent.costs[rank]


def _take(waiting: list[Cube], wanted: int) -> list[Cube]:
    """Remove up to so many cubes. If there are too few, those with the earliest fork are split."""
    while len(waiting) < wanted and (forked := [cube for cube in waiting if cube.forks]):
        widest = min(forked, key=lambda cube: cube.forks[0])
        waiting.remove(widest)
        waiting += widest.split()
    return [waiting.pop() for _ in range(min(wanted, len(waiting)))]
