"""Large neighbourhood search: keep most of the best solution, and solve for the rest.

Each way of choosing what to free has a size of its own, which grows when a neighbourhood is soon
exhausted and shrinks when it is too hard.
"""

import random

from cspmodel.solving.optimisation.goal import Goal, Strategy

_CONFLICTS = 200
_FIRST_SIZE = 0.2
_ADAPTATION = 1.15


class Neighbourhoods(Strategy):
    def __init__(self, goal: Goal) -> None:
        super().__init__(goal)
        self._session = goal.search.session
        self._random = random.Random(self._session.settings.seed)
        self._sizes = {
            self._scattered: _FIRST_SIZE,
            self._adjacent: _FIRST_SIZE,
            self._similar: _FIRST_SIZE,
        }

    @staticmethod
    def suits(goal: Goal) -> bool:
        return not goal.search.session.translation.decoder.has_lazy

    def step(self, conflicts: int) -> None:
        values = self.goal.search.incumbent.values or []
        choose = self._random.choice(list(self._sizes))
        count = min(int(self._sizes[choose] * len(values)) + 1, len(values))
        answer = self.goal.improve(self._keeping(values, set(choose(values, count))), _CONFLICTS)
        if not answer:
            size = self._sizes[choose] * (1 / _ADAPTATION if answer is None else _ADAPTATION)
            self._sizes[choose] = min(max(size, 1 / len(values)), 1)

    def _scattered(self, values: list[int], count: int) -> list[int]:
        return self._random.sample(range(len(values)), count)

    def _adjacent(self, values: list[int], count: int) -> list[int]:
        """Variables that were declared together, such as whole rows."""
        start = self._random.randrange(len(values))
        return [(start + step) % len(values) for step in range(count)]

    def _similar(self, values: list[int], count: int) -> list[int]:
        """Variables with values close together: a window of time, or a few bins."""
        ranked = sorted(range(len(values)), key=lambda k: (values[k], self._random.random()))
        return [ranked[position] for position in self._adjacent(values, count)]

    def _keeping(self, values: list[int], free: set[int]) -> list[int]:
        problem, views = self._session.problem, self._session.lowering.views
        kept = [k for k in range(len(values)) if k not in free]
        return [problem.equals(views[k], values[k]) for k in kept]
