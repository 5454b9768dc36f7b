"""Schedules with lazy start times, against the best of all orders in which to place the tasks."""

from itertools import combinations, permutations
from random import Random

import pytest

from cspmodel import Cumulative, Max, Model, NoOverlap

COUNT = 6


def random_project(seed):
    random = Random(seed)
    durations = [random.randint(0, 9) for _ in range(COUNT)]
    demands = [[random.randint(0, 4) for _ in durations] for _ in range(2)]
    arcs = random.sample(list(combinations(range(COUNT), 2)), 3)
    return durations, demands, arcs


def shortest_schedule(durations, demands, arcs, capacity):
    """Placing tasks one by one, each as early as it fits, reaches an optimum in some order."""
    best = sum(durations)
    for order in permutations(range(COUNT)):
        if any(order.index(a) > order.index(b) for a, b in arcs):
            continue
        ends, room = {}, [[capacity] * sum(durations) for _ in demands]
        for task in order:
            start = max([ends[a] for a, b in arcs if b == task], default=0)
            rows = [(left, row[task]) for left, row in zip(room, demands)]
            while any(k < need for left, need in rows for k in left[start:][: durations[task]]):
                start += 1
            ends[task] = start + durations[task]
            for left, need in rows:
                left[start : ends[task]] = [k - need for k in left[start : ends[task]]]
        best = min(best, max(ends.values()))
    return best


def solve_project(durations, demands, arcs, capacity):
    model = Model()
    starts = model.int_var("start", 0, 2 * sum(durations), shape=len(durations))
    for a, b in arcs:
        model.add(starts[a] + durations[a] <= starts[b])
    for row in demands:
        model.add(Cumulative(starts, durations, row, capacity))
    model.minimize(Max([start + duration for start, duration in zip(starts, durations)]))
    return model.solve()


@pytest.mark.parametrize("seed", range(12))
def test_implied_exclusions_keep_the_shortest_schedule(seed):
    project = *random_project(seed), 4 + seed % 2
    result = solve_project(*project)
    assert (result.status, result.objective) == ("optimal", shortest_schedule(*project))


def test_tasks_that_different_resources_keep_apart_need_no_search():
    durations = [3 + task for task in range(12)]
    demands = [[2 * (task % 3 != skipped) for task in range(12)] for skipped in range(3)]
    result = solve_project(durations, demands, [], 3)
    assert result.objective == sum(durations)
    assert result.stats["conflicts"] < 50


def test_a_finer_clock_takes_no_more_variables_or_conflicts_to_speak_of():
    random = Random(1)
    durations = [random.randint(1, 9) for _ in range(12)]
    demands = [[random.randint(1, 6) for _ in durations] for _ in range(2)]
    coarse = solve_project(durations, demands, [], 10)
    fine = solve_project([10_000 * length for length in durations], demands, [], 10)
    assert fine.objective == 10_000 * coarse.objective
    for count in "variables", "conflicts":
        assert fine.stats[count] < 4 * coarse.stats[count] + 1000


def test_a_cycle_of_variable_durations_fails_without_creeping():
    model = Model()
    starts = model.int_var("start", 0, 10**12, shape=3)
    durations = model.int_var("duration", 1, 1000, shape=3)
    model.add(NoOverlap(starts, durations))
    model.add(starts[0] <= starts[1], starts[1] <= starts[2])
    model.add((starts[2] <= starts[0]) | (starts[2] + durations[1] <= starts[1]))
    assert model.solve(time_limit=20).status == "unsat"
