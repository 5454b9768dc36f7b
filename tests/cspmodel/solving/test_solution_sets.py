"""Whole sets of solutions, under every encoding, against brute force and published counts."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cspmodel import AllDifferent, Model, Sum
from tests.support import brute_force
from tests.support.models import GLOBALS, counted_cases, global_models, load_text, random_models
from tests.support.tunings import TUNINGS, tuned


def found(model, tuning, **arguments):
    with tuned(tuning) as more:
        return sorted(tuple(result.values) for result in model.solutions(**more, **arguments))


def queens(n):
    model = Model()
    column = model.int_var("column", 0, n - 1, shape=n)
    for slope in (0, 1, -1):
        model.add(AllDifferent([column[row] + slope * row for row in range(n)]))
    return model


@pytest.mark.parametrize("tuning", TUNINGS)
def test_the_counted_cases_have_their_counts(tuning):
    for name, text, count in counted_cases():
        assert len(set(found(load_text(text), tuning))) == count, name


@settings(max_examples=250)
@given(random_models())
def test_random_models_have_exactly_the_brute_force_solutions(text):
    model = load_text(text)
    expected = brute_force.solutions(model)
    for tuning in TUNINGS:
        assert found(model, tuning) == expected, tuning


@pytest.mark.parametrize("name", GLOBALS)
@settings(max_examples=25)
@given(data=st.data())
def test_each_global_constraint_is_exact_in_every_encoding_and_polarity(name, data):
    model = load_text(data.draw(global_models(name)))
    expected = brute_force.solutions(model)
    for tuning in TUNINGS:
        assert found(model, tuning) == expected, tuning


@given(random_models(), st.lists(st.sampled_from(["direct", "order", "log", None]), min_size=3))
def test_encodings_mix_within_a_model(text, encodings):
    model = load_text(text)
    for variable, encoding in zip(model.variables, encodings):
        variable.encoding = encoding
    expected = brute_force.solutions(model)
    for tuning in ("auto", "all lazy", "clauses only"):
        assert found(model, tuning) == expected, tuning


@given(random_models(), st.sampled_from(list(TUNINGS)))
def test_a_projection_gives_each_combination_once(text, tuning):
    model = load_text(text)
    expected = sorted({values[:1] for values in brute_force.solutions(model)})
    assert [values[:1] for values in found(model, tuning, over="x")] == expected


@settings(max_examples=60)
@given(
    terms=st.lists(
        st.tuples(st.integers(-9, 9), st.sets(st.integers(-2, 3), min_size=1, max_size=3)),
        min_size=4,
        max_size=7,
    ),
    relation=st.sampled_from(["__le__", "__eq__", "__ne__"]),
    bound=st.integers(-15, 15),
    is_reified=st.booleans(),
)
def test_long_sums_are_exact(terms, relation, bound, is_reified):
    model = Model()
    total = Sum([c * model.int_var(f"x{k}", values=values) for k, (c, values) in enumerate(terms)])
    holds = getattr(total, relation)(bound)
    model.add(holds == model.bool_var("p") if is_reified else holds)
    expected = brute_force.solutions(model)
    for tuning in TUNINGS:
        assert found(model, tuning) == expected, tuning


@pytest.mark.parametrize("size", [2, 3, 32, 33, 40, 41, 150, 1100])
def test_at_most_one_is_exact_in_each_form(size):
    model = Model()
    model.add(Sum(model.bool_var("b", shape=size)) <= 1)
    assert model.count() == size + 1


@pytest.mark.parametrize("encoding", ["auto", "direct", "order", "log"])
def test_eight_queens_have_92_solutions(encoding):
    count = queens(8).count(encoding=encoding)
    assert (count, count.complete) == (92, True)


def test_ten_queens_are_listed_without_repeats():
    assert len({tuple(result.values) for result in queens(10).solutions()}) == 724


def test_enumeration_is_lazy_and_leaves_the_model_as_it_was():
    model = Model()
    bits = model.bool_var("bits", shape=200)
    first, second = model.solutions(), model.solutions(over=bits[:2])
    assert next(first)["bits"] != next(first)["bits"]
    model.add(bits[0])
    assert {tuple(result[bits[:2]]) for result in second} == set(product([False, True], repeat=2))
    assert (first.complete, second.complete, model.count(bits[:2])) == (False, True, 2)
