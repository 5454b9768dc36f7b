"""Minimises one cost. Strategies take turns on one solver, and those that gain get longer turns."""

from cspmodel.solving.optimisation.bounds import BoundProbing, Descent
from cspmodel.solving.optimisation.cores import Cores
from cspmodel.solving.optimisation.goal import Goal, Strategy
from cspmodel.solving.optimisation.neighbourhoods import Neighbourhoods
from cspmodel.solving.search import Search

STRATEGIES: list[type[Strategy]] = [Descent, Cores, BoundProbing, Neighbourhoods]
_FIRST_TURN = 500
_GROWTH = 1.2
_LEAST_SHARE = 1 / 16


def minimise(search: Search, rank: int) -> None:
    """Close the gap at this rank, and leave the search held to the optimum."""
    goal = Goal(search, rank)
    leader, *others = [kind(goal) for kind in STRATEGIES if kind.suits(goal)] or [Descent(goal)]
    shares = dict.fromkeys(others, 0.5)
    turn = float(_FIRST_TURN)
    while goal.gap:
        leader.take_turn(int(turn))
        goal.propagate_bound()
        for strategy, share in shares.items():
            gained = strategy.take_turn(int(turn * share))
            shares[strategy] = min(max(share * (2 if gained else 0.5), _LEAST_SHARE), 2)
        turn *= _GROWTH
    if rank + 1 < len(search.costs):
        hold_to_optimum(search, rank + 1)


def hold_to_optimum(search: Search, ranks: int) -> None:
    """Impose nothing but that the first so many costs are those of the incumbent."""
    search.relax()
    for view, cost in zip(search.cost_views[:ranks], search.incumbent.costs):
        search.impose(search.session.problem.at_most(view, cost))
