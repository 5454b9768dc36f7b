"""One call of `Model.solve`: runs the search, reports on the way, and words the result."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from cspmodel.language.nodes import Operand
from cspmodel.solving.incumbent import Incumbent
from cspmodel.solving.result import Result, Status
from cspmodel.solving.search import Search
from cspmodel.solving.session import Session
from cspmodel.solving.settings import Crew
from satcore.clock import Deadline, OutOfTime


class Request(NamedTuple):
    deadline: Deadline
    assumptions: Sequence[Operand] = ()
    hint: Mapping[int, int] = {}
    on_solution: Callable[[Result], object] | None = None
    on_progress: Callable[[dict[str, Any]], object] | None = None
    crew: Crew = Crew()


def solve(session: Session, request: Request) -> Result:
    """Ctrl-C gives the best solution so far, if there is one."""
    incumbent = Incumbent(session.statement, request.assumptions)

    def result(status: Status) -> Result:
        figures = (session.statistics(), incumbent.objective, incumbent.bound)
        return Result(session.statement, status, incumbent.values, *figures)

    def progress() -> dict[str, Any]:
        return session.statistics() | {"objective": incumbent.objective, "bound": incumbent.bound}

    session.begin_run()
    if on_solution := request.on_solution:
        incumbent.on_solution = lambda: on_solution(result(Status.SAT))
    if on_progress := request.on_progress:
        session.solver.on_progress = lambda: on_progress(progress())
    try:
        Search(session, request.assumptions, incumbent, request.deadline).run(request.hint)
    except OutOfTime:
        return result(Status.UNKNOWN if incumbent.values is None else Status.SAT)
    except KeyboardInterrupt:
        # It can land anywhere, so nothing half done is trusted again.
        session.translation.is_sound = False
        if incumbent.values is None:
            raise
        best = result(Status.SAT)
        best.interrupted = True
        return best
    finally:
        session.solver.on_progress = None
    if incumbent.values is None:
        return Result(session.statement, Status.UNSAT, stats=session.statistics())
    return result(Status.OPTIMAL if incumbent.costs else Status.SAT)
