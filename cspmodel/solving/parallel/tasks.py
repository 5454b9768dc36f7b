"""What a worker does with a cube: it works for a slice of time, and hands back what is left.

All that a task achieves is in its report. So one that is lost, or run twice, does no harm.
"""

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import numpy as np
from numpy.typing import NDArray

from cspmodel.language.nodes import Operand, Variable
from cspmodel.language.statement import Statement
from cspmodel.solving.enumeration import Enumerator
from cspmodel.solving.incumbent import Incumbent
from cspmodel.solving.optimisation import hold_to_optimum
from cspmodel.solving.optimisation.goal import Goal
from cspmodel.solving.parallel.cubes import Cube, Vocabulary
from cspmodel.solving.search import Search
from cspmodel.solving.session import Session
from cspmodel.solving.settings import Settings
from satcore.clock import Deadline, OutOfTime, TimeLimit

_STEP_CONFLICTS = 200
_MOST_LISTED_VALUES = 1 << 20
_thread = threading.local()


@dataclass
class Job:
    """What the tasks of one call have in common. `over` is None in a search for one solution."""

    statement: Statement
    settings: Settings
    assumptions: Sequence[Operand]
    over: Sequence[Variable] | None = None
    name: str = field(default_factory=lambda: uuid4().hex)


@dataclass
class Report:
    left: Cube | None
    count: int = 0
    solutions: list[NDArray[np.int64]] = field(default_factory=list)
    seconds: float = 0
    stats: dict[str, Any] = field(default_factory=dict)


@dataclass
class Task:
    cube: Cube
    seconds: float
    time_limit: TimeLimit
    lists: bool = False
    rank: int = 0
    best: list[int] | None = None

    def run(self, job: Job) -> Report:
        """A thread keeps its encoding and its learnt clauses for the next task of the same job."""
        deadline, report = Deadline.of(self.time_limit), Report(self.cube)
        worker, _thread.worker = getattr(_thread, "worker", None), None
        try:
            if worker is None or worker.job.name != job.name:
                worker = (_Solver if job.over is None else _Counter)(job, deadline)
            worker.run(self, report, deadline)
        except OutOfTime:
            return report
        _thread.worker = worker
        return report


class _Worker(ABC):
    vocabulary: Vocabulary

    def __init__(self, job: Job) -> None:
        self.job = job
        self.session = Session(job.statement, job.settings)

    def run(self, task: Task, report: Report, deadline: Deadline) -> None:
        began, before = time.thread_time(), self.session.work()
        self.work(task, report, deadline, Deadline(task.seconds, deadline))
        if report.left:
            report.left = self.vocabulary.deepened(report.left, deadline)
        work = {name: count - before[name] for name, count in self.session.work().items()}
        report.stats = self.session.statistics() | work
        report.seconds = time.thread_time() - began

    @abstractmethod
    def work(self, task: Task, report: Report, deadline: Deadline, pause: Deadline) -> None:
        """Move the report on until nothing is left or it is time to pause."""


class _Counter(_Worker):
    def __init__(self, job: Job, deadline: Deadline) -> None:
        super().__init__(job)
        over = job.over or ()
        self._enumerator = Enumerator(self.session, job.assumptions, over, deadline)
        self.vocabulary = Vocabulary(self.session, [x.index for x in over], with_bits=True)
        self._most_listed = _MOST_LISTED_VALUES // (len(job.statement.variables) + 1)

    def work(self, task: Task, report: Report, deadline: Deadline, pause: Deadline) -> None:
        while cube := report.left:
            models = self._enumerator.models(pause, self.vocabulary.literals(cube.path, deadline))
            if task.lists:
                for batch in models:
                    report.solutions.append(self._enumerator.decode(batch))
                    if report.count + models.found >= self._most_listed:
                        pause.cancel()
            else:
                models.count()
            report.count += models.found
            report.left = cube.rest() if models.complete else self.vocabulary.left(cube, models)
            if pause.expired:
                return


class _Solver(_Worker):
    """Breaks no symmetry: workers could differ in which solution of a kind they keep."""

    def __init__(self, job: Job, deadline: Deadline) -> None:
        super().__init__(job)
        incumbent = Incumbent(job.statement, job.assumptions)
        self._search = Search(self.session, job.assumptions, incumbent, deadline)
        self._search.breaks_symmetry = False
        self._goal: Goal | None = None
        self.session.load(deadline)
        variables = range(len(job.statement.variables))
        self.vocabulary = Vocabulary(self.session, variables, with_bits=False)

    def work(self, task: Task, report: Report, deadline: Deadline, pause: Deadline) -> None:
        search, incumbent = self._search, self._search.incumbent
        search.deadline = deadline
        if task.best is not None and task.best != incumbent.values:
            incumbent.offer(task.best)
        while cube := report.left:
            if self._attempt(self.vocabulary.flat_literals(cube.path), task.rank) is False:
                report.left = cube.rest()
            # Even one from an earlier task: cubes are refuted on the strength of it.
            if incumbent.values is not None:
                report.solutions = [np.array([incumbent.values], np.int64)]
            if pause.expired or (report.solutions and not search.costs):
                return

    def _attempt(self, literals: list[int], rank: int) -> bool | None:
        search = self._search
        if search.incumbent.values is None or not search.costs:
            return search.attempt(literals, _STEP_CONFLICTS)
        if self._goal is None or self._goal.rank != rank:
            hold_to_optimum(search, rank)
            self._goal = Goal(search, rank)
        return self._goal.improve(literals, _STEP_CONFLICTS)
