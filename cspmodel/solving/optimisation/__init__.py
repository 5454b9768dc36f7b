"""Minimises one cost. Strategies take turns on one solver, and those that gain get longer turns."""

from typing import Protocol

from cspmodel.solving.optimisation.bounds import BoundProbing, Descent
from cspmodel.solving.optimisation.cores import Cores
from cspmodel.solving.optimisation.goal import Goal
from cspmodel.solving.search import Search

_FIRST_TURN = 500
_GROWTH = 1.2
_LEAST_SHARE = 1 / 16


class Strategy(Protocol):
    def work(self, conflicts: int) -> None:
        """Try to close the gap, for about so many conflicts."""


def minimise(search: Search, rank: int) -> None:
    """Close the gap at this rank, and leave the search held to the optimum."""
    goal = Goal(search, rank)
    descent = Descent(goal)
    others: list[Strategy] = [Cores(goal) if goal.is_sum else BoundProbing(goal)]
    shares = [0.5] * len(others)
    turn = float(_FIRST_TURN)
    while goal.gap:
        descent.work(int(turn))
        for position, strategy in enumerate(others):
            if gap := goal.gap:
                strategy.work(int(turn * shares[position]))
                share = shares[position] * (2 if goal.gap < gap else 0.5)
                shares[position] = min(max(share, _LEAST_SHARE), 2)
        turn *= _GROWTH
    if rank + 1 < len(search.costs):
        search.relax()
        for view, cost in zip(search.cost_views[: rank + 1], search.incumbent.costs):
            search.impose(search.session.problem.at_most(view, cost))
