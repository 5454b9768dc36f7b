"""The best solution so far and the bounds on better ones. Searches on any thread may share it."""

import threading
from collections.abc import Callable, Sequence

from cspmodel.language.arithmetic import weighted_sum
from cspmodel.language.evaluator import Evaluator
from cspmodel.language.logic import negate
from cspmodel.language.nodes import Operand
from cspmodel.language.statement import Statement
from cspmodel.solving.checking import Checker
from cspmodel.solving.result import Objective


def costs_of(statement: Statement) -> list[Operand]:
    """What to minimise, most important first: the penalty, if any, and then the objectives."""
    soft = [(c.weight, negate(c.expression)) for c in statement.constraints if c.weight is not None]
    goals = [weighted_sum([(-1 if up else 1, goal)]) for goal, up in statement.objectives]
    return [weighted_sum(soft), *goals] if soft else goals


class Incumbent:
    """`bounds[k]` holds for all solutions that are optimal in the costs before `k`."""

    def __init__(self, statement: Statement, assumptions: Sequence[Operand]) -> None:
        self.cost_expressions = costs_of(statement)
        self.values: list[int] | None = None
        self.costs: list[int] = []
        self.bounds: list[int | None] = [None] * len(self.cost_expressions)
        self.on_solution: Callable[[], object] | None = None
        self._signs = [-1 if objective.maximize else 1 for objective in statement.objectives]
        self._checker = Checker(statement, assumptions)
        self._lock = threading.RLock()

    def offer(self, values: list[int]) -> bool:
        """Check a solution, and keep it if it is the best so far."""
        self._checker.check(values)
        evaluated = list(map(Evaluator(values).evaluate, self.cost_expressions))
        costs = [int(cost) for cost in evaluated if cost is not None]
        if len(costs) < len(evaluated):
            raise AssertionError("the solver's answer leaves an objective undefined")
        with self._lock:
            if self.values is not None and costs >= self.costs:
                return False
            self.values, self.costs = values, costs
            if self.on_solution:
                self.on_solution()
        return True

    def raise_bound(self, rank: int, bound: int) -> None:
        """Record that no solution better than the best has a lower cost at this rank."""
        with self._lock:
            if self.values is not None:
                bound = min(bound, self.costs[rank])
            known = self.bounds[rank]
            self.bounds[rank] = bound if known is None else max(known, bound)

    def gap(self, rank: int) -> int:
        """By how much the best could still be beaten, once there are a solution and a bound."""
        with self._lock:
            bound = self.bounds[rank]
            assert bound is not None
            return self.costs[rank] - bound

    @property
    def objective(self) -> Objective:
        return self._in_users_terms(self.costs)

    @property
    def bound(self) -> Objective:
        known = [bound for bound in self.bounds if bound is not None]
        return self._in_users_terms(known) if len(known) == len(self.bounds) else None

    def _in_users_terms(self, costs: list[int]) -> Objective:
        if not costs:
            return None
        signs = self._signs or [1]
        values = [sign * cost for sign, cost in zip(signs, costs[-len(signs) :])]
        return values if len(values) > 1 else values[0]
