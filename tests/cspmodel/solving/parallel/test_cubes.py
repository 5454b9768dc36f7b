"""Cubes cover every solution once, however early tasks pause and wherever they go next."""

import random
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cspmodel import Model
from cspmodel.solving.incumbent import Incumbent
from cspmodel.solving.parallel import tasks
from cspmodel.solving.parallel.conquest import Conquest
from cspmodel.solving.parallel.cubes import Cube
from cspmodel.solving.parallel.tasks import Job, Task
from cspmodel.solving.session import Session
from cspmodel.solving.settings import make_settings
from satcore.clock import Deadline
from tests.support import brute_force
from tests.support.models import load_text, optimisation_models, random_models
from tests.support.parallel import RULERS, best_ranking, opposed_costs, ranking, ruler
from tests.support.tunings import TUNINGS, tuned


class FickleWorkers:
    """Three workers on this thread. Each task gets no time, and one report in five is lost."""

    def __init__(self, job):
        self._job = job
        self._chance = random.Random(0)
        self._memories = [type("Memory", (), {}) for _ in range(self.size())]

    def size(self):
        return 3

    def time_limit(self, deadline):
        return deadline

    def submit(self, task):
        future = Future()
        with patch.object(tasks, "_thread", self._chance.choice(self._memories)):
            future.set_result(replace(task, seconds=0).run(self._job))
        return future

    def report(self, future):
        return None if self._chance.random() < 0.2 else future.result()


def conquest(model, over=None, **arguments):
    job = Job(model, make_settings(**arguments), (), over)
    return Conquest(FickleWorkers(job), Session(model, job.settings).statistics())


def listed(model, over, **arguments):
    run = conquest(model, over, **arguments)
    reports = list(run.reports(Cube(), Deadline(), partial(Task, lists=True)))
    rows = [row for report in reports for table in report.solutions for row in table.tolist()]
    assert run.complete
    assert sum(report.count for report in reports) == len(rows)
    return sorted(tuple(row[x.index] for x in over) for row in rows)


def optimum(model, **arguments):
    incumbent = Incumbent(model, ())
    with patch.object(tasks, "_STEP_CONFLICTS", 2):
        assert conquest(model, **arguments).optimise(incumbent, Deadline())
    return incumbent.values and ranking(model, incumbent.values)


@settings(max_examples=100)
@given(random_models(), st.sampled_from(list(TUNINGS)), st.integers(0, 1))
def test_cubes_partition_the_projected_solutions(text, tuning, skipped):
    model = load_text(text)
    expected = sorted({values[skipped:] for values in brute_force.solutions(model)})
    with tuned(tuning) as arguments:
        assert listed(model, model.variables[skipped:], **arguments) == expected


@pytest.mark.parametrize("encoding", ["direct", "order", "log"])
def test_conditions_hold_for_a_variable_that_is_a_view_of_another(encoding):
    model = Model()
    x, y = model.int_var("x", values=[-4, -1, 0, 2, 5, 8]), model.int_var("y", -20, 20)
    z = model.int_var("z", 0, 6)
    model.add(y == 3 - x, z != x)
    expected = sorted(values[1:] for values in brute_force.solutions(model))
    assert listed(model, [y, z], encoding=encoding) == expected


@settings(max_examples=60)
@given(optimisation_models(), st.sampled_from(list(TUNINGS)), st.booleans())
def test_cubes_alone_find_the_brute_force_optimum(text, tuning, hard):
    model = load_text(text)
    with tuned(tuning, hard) as arguments:
        assert optimum(model, **arguments) == best_ranking(model)


@pytest.mark.parametrize("tuning", ["auto", "all lazy", "log"])
def test_ranks_are_conquered_in_turn(tuning):
    model = opposed_costs(1)
    with tuned(tuning, hard=True) as arguments:
        assert optimum(model, **arguments) == best_ranking(model)
        assert optimum(ruler(6), **arguments) == [0, RULERS[6]]


@pytest.mark.parametrize("holes", [4, 5])
def test_cubes_decide_a_model_with_no_objective(holes):
    model = Model()
    x = model.int_var("x", 1, holes, shape=5)
    model.add([x[i] != x[j] for i in range(5) for j in range(i)])
    assert optimum(model, encoding="log") == ([0] if holes == 5 else None)
