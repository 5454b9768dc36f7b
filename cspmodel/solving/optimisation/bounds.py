"""Strategies that ask whether the cost can be at most some value."""

from cspmodel.solving.optimisation.goal import Goal, Strategy

_LEAP_CONFLICTS = 100


class Descent(Strategy):
    """Asks for any better solution, and for much better ones while they come easily."""

    _stride = 1

    def step(self, conflicts: int) -> None:
        goal = self.goal
        best, before = goal.best, goal.search.conflicts
        stride = min(self._stride, (goal.gap + 1) // 2)
        if stride <= 1:
            answer = goal.improve([], conflicts)
        else:
            answer = goal.improve([goal.at_most(best - stride)], _LEAP_CONFLICTS)
            if answer is False:
                goal.raise_bound(best - stride + 1)
        if answer and goal.search.conflicts - before < _LEAP_CONFLICTS:
            self._stride = 2 * stride
        elif answer is None:
            self._stride = max(stride // 4, 1)


class BoundProbing(Strategy):
    """Refutes costs just above the bound, in strides that grow while that is easy."""

    _stride = 1

    @staticmethod
    def suits(goal: Goal) -> bool:
        return goal.search.seeks_bounds and not goal.is_sum

    def take_turn(self, conflicts: int) -> bool:
        """Only a large rise is a gain: the last refutation would repeat the work of small ones."""
        gap = self.goal.gap
        super().take_turn(conflicts)
        return 2 * self.goal.gap <= gap

    def step(self, conflicts: int) -> None:
        goal = self.goal
        stride = max(min(self._stride, (goal.gap + 1) // 2), 1)
        target = goal.bound + stride - 1
        answer = goal.improve([goal.at_most(target)], conflicts)
        if answer is False:
            goal.raise_bound(target + 1)
        self._stride = 2 * stride if answer is False else max(stride // 4, 1)
