"""One cost of a search, and the question that every strategy asks about it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from cspmodel.solving.search import Search


class Goal:
    def __init__(self, search: Search, rank: int) -> None:
        self.search = search
        self.rank = rank
        self.view = search.cost_views[rank]
        self.sum = search.costs[rank]
        self.core: list[int] = []
        self._to_beat: int | None = None
        problem = search.session.problem
        self.raise_bound(problem.bounds(problem.resolve(self.view))[0])

    @property
    def is_sum(self) -> bool:
        return len(self.sum.terms) + len(self.sum.weights) > 1

    @property
    def best(self) -> int:
        return self.search.incumbent.costs[self.rank]

    @property
    def gap(self) -> int:
        return self.search.incumbent.gap(self.rank)

    @property
    def bound(self) -> int:
        return self.search.incumbent.bounds[self.rank] or 0

    def at_most(self, cost: int) -> int:
        return self.search.session.problem.at_most(self.view, cost)

    def raise_bound(self, bound: int) -> None:
        self.search.incumbent.raise_bound(self.rank, bound)

    def propagate_bound(self) -> None:
        """Take up what the solver has learnt about the least cost."""
        session = self.search.session
        if self.gap and not session.settings.is_textbook:
            domains = session.propagated_domains(self.search.deadline, [self.view])
            self.raise_bound(domains[0].low if domains else self.best)

    def improve(self, extra: Sequence[int], conflicts: int) -> bool | None:
        """Seek a better solution with the extra literals. After False, `core` is those to blame."""
        search, best = self.search, self.best
        if self._to_beat != best:
            self._to_beat = best
            search.impose(self.at_most(best - 1), "better")
        answer = search.attempt(extra, conflicts)
        if answer is False:
            blamed = set(search.session.core())
            self.core = [literal for literal in extra if literal in blamed]
            if not self.core:
                self.raise_bound(best)
        return answer


class Strategy(ABC):
    def __init__(self, goal: Goal) -> None:
        self.goal = goal

    @staticmethod
    def suits(goal: Goal) -> bool:
        return True

    def take_turn(self, conflicts: int) -> bool:
        """Work for about so many conflicts, and say whether the gap has narrowed."""
        goal, gap = self.goal, self.goal.gap
        end = goal.search.conflicts + conflicts
        while goal.gap and goal.search.conflicts < end:
            self.step(end - goal.search.conflicts)
        return goal.gap < gap

    @abstractmethod
    def step(self, conflicts: int) -> None:
        """Ask the solver one question, within so many conflicts."""
