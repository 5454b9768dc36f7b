import itertools
import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from satcore import Solver
from satcore.clock import Deadline
from satcore.errors import InputError, LimitError
from satcore.jit import CHECKED
from satcore.proof import MemoryProof, check_drat
from tests.support.formulas import (
    HURRIED,
    all_models,
    flat,
    mixed_clauses,
    pigeonhole,
    random_clauses,
    satisfies,
)

SIZE = 14
EXAMPLES = 16 if CHECKED else 150

seeds = st.integers(0, 10**6)
variables = st.integers(1, SIZE)
literals = st.builds(lambda v, sign: v * sign, variables, st.sampled_from([1, -1]))
some_literals = st.lists(literals, max_size=4)
options = st.fixed_dictionaries(
    {"mode": st.integers(0, 2), "shrink": st.integers(0, 1), "target": st.integers(0, 2)}
).map(lambda chosen: HURRIED | chosen)
calls = st.one_of(
    st.tuples(st.just("add"), st.lists(literals, min_size=2, max_size=4)),
    st.tuples(st.sampled_from(["solve", "pause", "enumerate", "propagate", "hint"]), some_literals),
)


def units(literals):
    return [[literal] for literal in literals]


def loaded(clauses, *arguments, **settings):
    solver = Solver(*arguments, **settings)
    solver.add_clauses(flat(clauses))
    return solver


def check_solve(solver, clauses, assumptions):
    models = all_models(clauses + units(assumptions), SIZE)
    assert solver.solve(assumptions) == bool(len(models))
    if len(models):
        assert satisfies(solver.values(), clauses + units(assumptions))
    else:
        assert set(solver.core()) <= set(assumptions)
        assert not len(all_models(clauses + units(solver.core()), SIZE))


def check_enumerate(solver, clauses, shown):
    shown = sorted({abs(literal) for literal in shown})
    found = [row for batch in solver.enumerate(shown) for row in batch]
    assert all(satisfies(row, clauses) for row in found)
    expected = {tuple(row[shown]) for row in all_models(clauses, SIZE)}
    assert sorted(tuple(row[shown]) for row in found) == sorted(expected)


def check_propagate(solver, clauses, assumptions):
    models = all_models(clauses + units(assumptions), SIZE)
    values = solver.propagate(assumptions)
    assert not len(models) if values is None else (models * values >= 0).all()
    assert (all_models(clauses, SIZE) * solver.fixed() >= 0).all()


@settings(max_examples=EXAMPLES)
@given(seeds, options, st.lists(calls, min_size=3, max_size=20))
def test_any_sequence_of_calls_agrees_with_brute_force(seed, options, calls):
    clauses, proof = mixed_clauses(seed, SIZE)[:-12], MemoryProof()
    solver = loaded(clauses, seed, proof=proof, **options)
    solver.reserve(SIZE)
    checks = {"solve": check_solve, "enumerate": check_enumerate, "propagate": check_propagate}
    for name, given_literals in calls:
        if name == "add":
            clauses.append(given_literals)
            solver.add_clause(given_literals)
        elif name == "pause":
            solver.solve(given_literals, conflict_limit=1)
        elif name == "hint":
            solver.set_phases(given_literals, sticky=seed % 2)
            solver.prioritise(given_literals)
        else:
            checks[name](solver, clauses, given_literals)
    while solver.solve():
        assert satisfies(solver.values(), clauses)
        clauses.append([-literal for literal in solver.model()[seed % 9 :][:4]])
        solver.add_clause(clauses[-1])
    check_drat(flat(clauses), proof.steps)


@settings(max_examples=EXAMPLES)
@given(st.lists(some_literals, max_size=30), some_literals)
def test_repeated_opposite_and_missing_literals_mean_what_they_say(clauses, assumptions):
    check_solve(loaded(clauses), clauses, assumptions)


@settings(max_examples=EXAMPLES // 2)
@given(seeds, st.integers(20, 50 if CHECKED else 150), options)
def test_each_answer_has_a_model_or_a_proof(seed, size, options):
    clauses, proof = mixed_clauses(seed, size), MemoryProof()
    solver = loaded(clauses, seed, proof=proof, **options)
    if solver.solve():
        assert satisfies(solver.values(), clauses)
    else:
        check_drat(flat(clauses), proof.steps)


class Flickering(Deadline):
    """Has expired at every so-manyth look."""

    def __init__(self, period):
        super().__init__()
        self.looks = itertools.cycle(range(period, 0, -1))

    @property
    def expired(self):
        return next(self.looks) == 1


@pytest.mark.parametrize("period", range(1, 8 if CHECKED else 40))
def test_time_may_run_out_at_any_step_of_a_simplification(period):
    clauses, proof = mixed_clauses(period, 40 if CHECKED else 120), MemoryProof()
    solver, deadline = loaded(clauses, proof=proof, **HURRIED), Flickering(period)
    while (answer := solver.solve(time_limit=deadline)) is None:
        pass
    if answer:
        assert satisfies(solver.values(), clauses)
    else:
        check_drat(flat(clauses), proof.steps)


@settings(max_examples=EXAMPLES // 5)
@given(seeds, options)
def test_counts_are_exact(seed, options):
    clauses = random_clauses(seed, SIZE, 35)
    enumeration = loaded(clauses, **options).enumerate(range(1, SIZE + 1))
    assert enumeration.count() == len(all_models(clauses, SIZE))
    assert enumeration.complete


@pytest.mark.skipif(CHECKED, reason="too long for the interpreter")
class TestCompiled:
    def test_the_same_holds_with_bounds_checked(self):
        environment = os.environ | {"SATCORE_CHECKED": "1"}
        command = [sys.executable, "-m", "pytest", "-xq", "-p", "no:cacheprovider", __file__]
        run = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert run.returncode == 0, run.stdout

    def test_the_short_schedules_make_every_technique_act(self):
        solvers = [loaded(mixed_clauses(seed, 150), **HURRIED) for seed in range(10)]
        for solver in solvers:
            solver.solve()
        for name in solvers[0].statistics:
            assert any(solver.statistics[name] for solver in solvers), name

    def test_the_same_seed_gives_the_same_run_however_it_is_sliced(self):
        whole, sliced = (loaded(pigeonhole(9, 8), 5) for _ in range(2))
        assert whole.solve() is False
        while sliced.solve(conflict_limit=777) is None:
            pass
        assert whole.statistics == sliced.statistics

    def test_limits_and_interrupts_leave_the_solver_usable(self):
        switch = 14 * 13 + 1
        solver = loaded([[*clause, switch] for clause in pigeonhole(14, 13)])
        assert solver.solve([-switch], time_limit=0.05) is None
        threading.Timer(0.05, solver.interrupt).start()
        assert solver.solve([-switch]) is None
        assert solver.solve([switch]) is True

    def test_a_warm_start_does_without_numba_and_the_simplifiers(self):
        Solver().solve()
        code = "import sys, satcore; satcore.Solver().solve(); print(*sys.modules)"
        modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
        assert "satcore.solver" in modules
        assert not {"numba", "satcore.simplify"} & set(modules)


def test_a_table_holds_a_clause_in_each_row():
    solver = Solver()
    solver.add_clauses(np.array([[1, 2], [-1, 2], [-2, -1]]))
    assert solver.solve()
    assert solver.model() == [-1, 2]


@pytest.mark.parametrize(
    ("clause", "error"),
    [([1, 0], InputError), ([1.5], InputError), ([2**31], LimitError), ([2 * 10**9], LimitError)],
)
def test_a_bad_clause_is_refused_whole(clause, error):
    solver = Solver()
    with pytest.raises(error):
        solver.add_clause(clause)
    assert solver.solve()
    assert solver.model() == []


def test_an_unknown_option_is_met_with_the_nearest():
    with pytest.raises(InputError, match="did you mean 'shrink'"):
        Solver(shrnk=0)
