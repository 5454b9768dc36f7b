"""One call of `Model.solve`: runs the search, reports on the way, and words the result."""

import threading
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any, NamedTuple

from cspmodel.language.nodes import Operand
from cspmodel.solving.incumbent import Incumbent
from cspmodel.solving.result import Result, Status
from cspmodel.solving.search import Search
from cspmodel.solving.session import Session
from cspmodel.solving.settings import Crew
from satcore.clock import Deadline, OutOfTime

# Work that ends sooner than this starts no thread.
INSTANT_SECONDS = 0.1


class Request(NamedTuple):
    deadline: Deadline
    assumptions: Sequence[Operand] = ()
    hint: Mapping[int, int] = {}
    on_solution: Callable[[Result], object] | None = None
    on_progress: Callable[[dict[str, Any]], object] | None = None
    crew: Crew = Crew()


class _Reporter:
    """Calls back on the caller's thread, whichever thread has found a solution."""

    def __init__(self, session: Session, request: Request, incumbent: Incumbent) -> None:
        self._session = session
        self._request = request
        self._incumbent = incumbent
        self._caller = threading.get_ident()
        self._found: deque[Result] = deque()

    def result(self, status: Status) -> Result:
        session, incumbent = self._session, self._incumbent
        bound = None if status == Status.UNSAT else incumbent.bound
        figures = (session.statistics(), incumbent.objective, bound)
        return Result(session.statement, status, incumbent.values, *figures)

    def on_solution(self) -> None:
        self._found.append(self.result(Status.SAT))
        if threading.get_ident() == self._caller:
            self.deliver()

    def on_progress(self) -> None:
        self.deliver()
        if on_progress := self._request.on_progress:
            figures = {"objective": self._incumbent.objective, "bound": self._incumbent.bound}
            on_progress(self._session.statistics() | figures)

    def deliver(self) -> None:
        while self._found and self._request.on_solution:
            self._request.on_solution(self._found.popleft())


def solve(session: Session, request: Request) -> Result:
    """Ctrl-C gives the best solution so far, if there is one."""
    incumbent = Incumbent(session.statement, request.assumptions)
    reporter = _Reporter(session, request, incumbent)
    session.begin_run()
    if request.on_solution:
        incumbent.on_solution = reporter.on_solution
    if request.on_solution or request.on_progress:
        session.solver.on_progress = reporter.on_progress
    try:
        is_finished = _search(session, request, incumbent)
        reporter.deliver()
    except KeyboardInterrupt:
        # It can land anywhere, so nothing half done is trusted again.
        session.translation.is_sound = False
        if incumbent.values is None:
            raise
        best = reporter.result(Status.SAT)
        best.interrupted = True
        return best
    finally:
        session.solver.on_progress = None
    if incumbent.values is None:
        return reporter.result(Status.UNSAT if is_finished else Status.UNKNOWN)
    return reporter.result(Status.OPTIMAL if is_finished and incumbent.costs else Status.SAT)


def _search(session: Session, request: Request, incumbent: Incumbent) -> bool:
    """Alone at first, and with help once the problem has proved hard. False if time runs out."""
    (workers, scheduler), instant = request.crew, Deadline(INSTANT_SECONDS)
    cluster_search: list[Callable[[Deadline], bool | None]] = []

    def call_for_help() -> None:
        if search.can_fork and instant.expired:
            from cspmodel.solving.parallel.portfolio import Portfolio
            from satcore.parallel import worker_count

            search.watcher = None
            threads = 1 if scheduler else worker_count(workers, None)
            if threads > 1 or scheduler:
                stack.enter_context(Portfolio(search, request.assumptions, threads, cluster_search))

    try:
        with ExitStack() as stack:
            if scheduler:
                from cspmodel.solving.parallel.cluster import cube_search

                helper = cube_search(session, request, incumbent)
                cluster_search.append(stack.enter_context(helper))
            deadline = Deadline(parent=request.deadline)
            search = Search(session, request.assumptions, incumbent, deadline)
            if workers != 1 or scheduler:
                search.watcher = call_for_help
            search.run(request.hint)
    except OutOfTime:
        return False
    return True
