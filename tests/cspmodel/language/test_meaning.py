import re

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from cspmodel.language import batch
from cspmodel.language.bounds import bounds
from cspmodel.language.budget import Budget
from cspmodel.language.constraints import NValues
from cspmodel.language.evaluator import evaluate
from cspmodel.language.nodes import Global, post_order
from cspmodel.language.solutions import solution_mapping
from tests.support import brute_force
from tests.support.models import (
    GLOBALS,
    counted_cases,
    global_models,
    load_text,
    optimisation_models,
    random_models,
)

PYTHON = {"implies": lambda p, q: not p or q, "red": "red", "green": "green", "blue": "blue"}


@pytest.mark.parametrize("case", counted_cases(), ids=lambda case: case[0])
def test_the_cases_have_their_stated_counts(case):
    _, text, count = case
    assert len(brute_force.solutions(load_text(text))) == count


@settings(max_examples=200)
@given(random_models(with_globals=False, with_undefined=False))
def test_expressions_mean_what_they_mean_in_python(text):
    model = load_text(text)
    compiled = [compile(item, "", "eval") for item in yaml.safe_load(text)["constraints"]]
    for values in brute_force.assignments(model):
        names = PYTHON | solution_mapping(model, values)
        ours = [evaluate(constraint.expression, values) for constraint in model.constraints]
        assert ours == [eval(code, names) for code in compiled]


@settings(max_examples=40)
@given(optimisation_models())
def test_objectives_mean_what_they_mean_in_python(text):
    model, written = load_text(text), yaml.safe_load(text)
    goals = written.get("minimize", []) + written.get("maximize", [])
    soft = [item for item in written["constraints"] or [] if isinstance(item, dict)]
    for values in list(brute_force.assignments(model))[::7]:
        names = PYTHON | solution_mapping(model, values)
        assert brute_force.objective_values(model, values) == [eval(goal, names) for goal in goals]
        costs = [item["weight"] for item in soft if not eval(item["require"], names)]
        assert brute_force.penalty(model, values) == sum(costs)


@pytest.mark.parametrize("name", [name for name in GLOBALS if name != "Count"])
@settings(max_examples=25)
@given(data=st.data())
def test_a_decomposition_agrees_with_the_meaning(name, data):
    model = load_text(data.draw(global_models(name, "{}")))
    for node in post_order([model.constraints[0].expression]):
        if isinstance(node, Global | NValues):
            parts = node.decompose(Budget())
            for values in brute_force.assignments(model):
                if None not in [evaluate(operand, values) for operand in node.operands]:
                    assert (evaluate(parts, values) or 0) == evaluate(node, values)


@settings(max_examples=80)
@given(random_models())
def test_checking_in_bulk_agrees_with_the_evaluator(text):
    model = load_text(text)
    rows = np.array(list(brute_force.assignments(model)))
    verdicts = batch.satisfied([constraint.expression for constraint in model.constraints], rows)
    assert list(map(tuple, rows[verdicts].tolist())) == brute_force.solutions(model)


@settings(max_examples=60)
@given(random_models())
def test_bounds_hold_every_value(text):
    model = load_text(text)
    for node in post_order([constraint.expression for constraint in model.constraints]):
        if not node.is_boolean:
            low, high = bounds(node)
            found = {evaluate(node, values) for values in brute_force.assignments(model)}
            assert all(low <= value <= high for value in found - {None})


@settings(max_examples=60)
@given(random_models(with_globals=False, with_undefined=False))
def test_an_expression_prints_as_text_that_means_the_same(text):
    model = load_text(text)
    for constraint in model.constraints:
        printed = repr(constraint.expression)
        if not re.search(r"\.\.\.|\bs\b|\]\[[^\[\]]*,", printed):
            for values in list(brute_force.assignments(model))[::5]:
                names = PYTHON | solution_mapping(model, values)
                assert eval(printed, names) == evaluate(constraint.expression, values)


@pytest.mark.parametrize(
    ("variables", "constraint", "count"),
    [
        ("{shape: 4, domain: 0..3}", "AllDifferent(x)", 24),
        ("{shape: 3, domain: 0..2}", "AllDifferent(x, except_value=0)", 13),
        ("{shape: 3, domain: 0..4}", "AllEqual(x)", 5),
        ("{shape: 3, domain: 0..4}", "Increasing(x)", 35),
        ("{shape: 3, domain: 0..4}", "Increasing(x, strict=True)", 10),
        ("{shape: 4, domain: 0..2}", "Count(x, 1) == 2", 24),
        ("{shape: 4, domain: 0..2}", "NValues(x) == 3", 36),
        ("{shape: 4, domain: 0..2}", "GlobalCardinality(x, [0, 1], [2, 1])", 12),
        ("{shape: 4, domain: 0..2}", "LexLess(x[:2], x[2:])", 36),
        ("{shape: 4, domain: 0..2}", "LexLessEq(x[:2], x[2:])", 45),
        ("{shape: 4, domain: 0..3}", "ValuePrecede(range(4), x)", 15),  # a Bell number
        ("{shape: 4, domain: 0..3}", "Inverse(x, x)", 10),  # the involutions
        ("{shape: 5, domain: 0..4}", "Circuit(x)", 24),
        ("{shape: 4, domain: 0..3}", "Subcircuit(x)", 1 + 6 + 8 + 6),
        ("{shape: 2, domain: 0..2}", "NotInTable(x, [[0, 1], [7, 7]])", 8),
        ("{shape: 3, domain: 0..4}", "NoOverlap(x, [2, 2, 2])", 6),
        ("{shape: 3, domain: 0..1}", "Cumulative(x, [1, 1, 1], [1, 1, 1], 2)", 6),
        ("{shape: 4, domain: 0..1}", "NoOverlap2D(x[:2], x[2:], [1, 1], [1, 1])", 12),
        ("{shape: 4, domain: 0..2}", "BinPacking(x, [1, 2, 3, 4], [5, 5])", 2),
        ("{shape: 4, domain: bool}", "Connected(x, [(0, 1), (1, 2), (2, 3)])", 11),
        ("{shape: 3, domain: [a, b]}", "Regular(x, [(0, a, 0), (0, b, 0), (0, b, 1)], 0, [1])", 4),
    ],
)
def test_a_global_constraint_has_the_count_that_combinatorics_gives(variables, constraint, count):
    model = load_text(f"variables:\n  x: {variables}\nconstraints:\n  - {constraint}")
    assert len(brute_force.solutions(model)) == count
