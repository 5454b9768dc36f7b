"""Strategies that ask whether the cost can be at most some value."""

from cspmodel.solving.optimisation.goal import Goal

_LEAP_CONFLICTS = 100


class Descent:
    """Asks for any better solution, and for much better ones while they come easily."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._stride = 1

    def work(self, conflicts: int) -> None:
        goal, search = self._goal, self._goal.search
        limit = search.conflicts + conflicts
        while goal.gap and search.conflicts < limit:
            best, before = goal.best, search.conflicts
            stride = min(self._stride, (goal.gap + 1) // 2)
            if stride == 1:
                answer = goal.improve([], limit - before)
            else:
                answer = goal.improve([goal.at_most(best - stride)], _LEAP_CONFLICTS)
                if answer is False:
                    goal.raise_bound(best - stride + 1)
            if answer and search.conflicts - before < _LEAP_CONFLICTS:
                self._stride = 2 * stride
            elif answer is None:
                self._stride = max(stride // 4, 1)


class BoundProbing:
    """Refutes costs just above the bound, in strides that grow while that is easy."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._stride = 1

    def work(self, conflicts: int) -> None:
        goal, search = self._goal, self._goal.search
        limit = search.conflicts + conflicts
        while goal.gap and search.conflicts < limit:
            stride = min(self._stride, (goal.gap + 1) // 2)
            target = goal.bound + stride - 1
            answer = goal.improve([goal.at_most(target)], limit - search.conflicts)
            if answer is False:
                goal.raise_bound(target + 1)
            self._stride = 2 * stride if answer is False else max(stride // 4, 1)
