import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cspmodel import AllDifferent, InputError, Model, Sum
from tests.cspmodel.solving.test_solution_sets import queens
from tests.support import brute_force
from tests.support.models import load_text, random_models
from tests.support.tunings import TUNINGS, tuned


@given(random_models(), st.sampled_from(list(TUNINGS)), st.booleans())
def test_a_model_that_grows_between_calls_always_agrees_with_brute_force(text, tuning, hard):
    model = load_text(text)
    later = [constraint.expression for constraint in model.constraints]
    model.constraints.clear()
    x, y, z = model.variables[:3]
    with tuned(tuning, hard) as arguments:
        for expression in [*later, x + 1 == y, z != x]:
            assumed = model.solve(assume=[expression], **arguments)
            model.add(expression)
            expected = brute_force.solutions(model)
            for result in (assumed, model.solve(**arguments)):
                assert tuple(result.values) in expected if result else not expected


@given(random_models(), st.sampled_from(list(TUNINGS)))
def test_propagation_keeps_every_value_of_every_solution(text, tuning):
    model = load_text(text)
    solutions = brute_force.solutions(model)
    with tuned(tuning) as arguments:
        left = model.propagate(**arguments)
    assert left.status != ("unsat" if solutions else "sat")
    for values in solutions:
        for variable, value in zip(model.variables[:3], values):
            assert any(low <= value <= high for low, high in left[variable])


def test_propagation_narrows_the_three_variables():
    model = Model()
    x1, x3 = model.int_var("x1", 1, 10), model.int_var("x3", -5, 5, encoding="log")
    model.add(AllDifferent(x1, model.int_var("x2", values=range(2, 31, 2)), x3), x1 < x3)
    left = model.propagate()
    assert (left["x1"], left["x3"], model.count()) == ([[1, 4]], [[2, 5]], 142)


def test_adding_a_constraint_keeps_the_encoding_and_what_was_learnt():
    model = Model()
    hole = model.int_var("hole", 0, 7, shape=8)
    model.add(AllDifferent(hole))
    crowded = [place < 7 for place in hole]
    first = model.solve("direct", assume=crowded)
    model.add(hole[0] != hole[1] + 1)
    second = model.solve("direct", assume=crowded)
    assert (first.status, second.status) == ("unsat", "unsat")
    assert second.stats["conflicts"] <= first.stats["conflicts"] // 2
    assert 0 < second.stats["clauses"] - first.stats["clauses"] < 10


def test_variables_can_be_declared_after_solving():
    model = queens(5)
    before = model.solve()
    extra = model.int_var("extra", 0, 1000)
    model.add(extra == 100 * model["column"][0] + 7)
    after = model.solve()
    assert after[extra] == 100 * after["column"][0] + 7
    assert list(before.solution) == ["column"]


def test_a_hint_is_followed_where_it_can_be():
    solution = [0, 4, 7, 5, 2, 6, 1, 3]
    assert queens(8).solve(hint={"column": solution})["column"] == solution
    assert queens(8).solve(hint={"column": [0] * 8}).status == "sat"


def test_a_seed_repeats_and_other_seeds_differ():
    answers = [queens(12).solve(seed=seed)["column"] for seed in (1, 1, 2, 3, 4)]
    assert answers[0] == answers[1]
    assert len(set(map(tuple, answers))) >= 3


def test_a_solved_model_can_be_pickled():
    model = queens(6)
    model.solve()
    assert pickle.loads(pickle.dumps(model)).count() == 4


@pytest.mark.parametrize("algorithm", ["backtrack", "dpll", "cdcl-decision"])
def test_textbook_algorithms_solve_count_and_optimise(algorithm):
    model = queens(6)
    assert model.count(algorithm=algorithm) == 4
    model.maximize(model["column"][0])
    assert model.solve(algorithm=algorithm).objective == 4


def test_running_out_of_time_while_encoding_leaves_the_model_usable():
    model = queens(30)
    assert model.solve(time_limit=0).status == "unknown"
    assert model.solve().status == "sat"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"encoding": "ordr"}, "did you mean 'order'"),
        ({"time_limit": -1}, "number of seconds"),
        ({"time_limit": float("nan")}, "number of seconds"),
        ({"seed": 1.5}, "must be an integer"),
        ({"timelimit": 3}, "did you mean 'time_limit'"),
        ({"assume": [3]}, "the integer 3"),
        ({"assume": [Model().bool_var("p")]}, "another model"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        queens(4).solve(**arguments)


def test_depth_and_length_need_no_recursion():
    model = Model()
    bits = model.bool_var("bits", shape=3000)
    chain = bits[0]
    for bit in bits[1:]:
        chain = ~chain | (bit & chain)
    model.add(chain, Sum(bits) == 1)
    assert sum(model.solve()["bits"]) == 1


def test_seeds_vary_variables_with_large_domains_too():
    model = Model()
    x = model.int_var("x", 0, 10**6, shape=3)
    model.add(Sum(x) <= 2 * 10**6, x[0] < x[1])
    assert len({tuple(model.solve(seed=seed)["x"]) for seed in range(1, 6)}) == 5
