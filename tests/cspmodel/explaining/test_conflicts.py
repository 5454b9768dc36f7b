"""Conflicts and repairs, against every subset of the constraints under every assignment."""

import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cspmodel import AllDifferent, InputError, Model
from cspmodel.explaining import subsets
from cspmodel.explaining.repairs import Repairs
from cspmodel.explaining.rotation import Rotation
from cspmodel.language.evaluator import broken
from satcore.clock import Deadline, OutOfTime
from tests.support.brute_force import assignments
from tests.support.models import Writer, load_text, model_text


@st.composite
def crowded_models(draw):
    writer = Writer(draw)
    items = [writer.boolean(writer.between(0, 2)) for _ in range(writer.between(3, 6))]
    return model_text([writer.domain(-2, 4) for _ in range(3)], items)


def random_colouring(seed):
    chance, model = random.Random(seed), Model()
    x = model.int_var("x", 1, 3, shape=5)
    for a, b in chance.sample(list(combinations(range(5), 2)), 8):
        model.add(x[a] != x[b], name=f"edge {a}-{b}")
    for a in chance.sample(range(5), 3):
        model.add(x[a] == chance.randint(1, 3), name=f"clue {a}")
    return model


def least(sets):
    return {each for each in sets if not any(other < each for other in sets)}


def all_repairs_and_conflicts(model):
    repairs = least({frozenset(broken(model.constraints, each)) for each in assignments(model)})
    sizes = range(len(model.constraints) + 1)
    chosen = [frozenset(c) for size in sizes for c in combinations(model.constraints, size)]
    return repairs, least({each for each in chosen if all(each & repair for repair in repairs)})


def check_everything_is_listed(model, **arguments):
    repairs, conflicts = all_repairs_and_conflicts(model)
    found = model.explain(limit=None, **arguments)
    assert found.complete
    if not conflicts:
        assert found.status == "sat" and not broken(model.constraints, found.examples[0].values)
        return found
    assert found.status == "unsat" and found.minimal
    assert len(found.conflicts) == len(conflicts) and len(found.repairs) == len(repairs)
    assert {frozenset(conflict.constraints) for conflict in found.conflicts} == conflicts
    assert {frozenset(repair.constraints) for repair in found.repairs} == repairs
    for repair in found.repairs:
        assert broken(model.constraints, repair.result.values) == repair.constraints
    costs = [repair.cost for repair in found.repairs]
    assert costs == sorted(costs) and all(repair.cheapest for repair in found.repairs)
    return found


@settings(max_examples=120)
@given(crowded_models(), st.sampled_from(["auto", "direct", "log", "order"]), st.booleans())
def test_all_conflicts_and_repairs_of_random_models(text, encoding, smallest):
    check_everything_is_listed(load_text(text), encoding=encoding, smallest=smallest)


@pytest.mark.parametrize("seed", range(8))
def test_smallest_conflicts_and_cheapest_repairs_come_in_order(seed):
    found = check_everything_is_listed(random_colouring(seed), smallest=True, costs={"clue *": 3})
    sizes = [len(conflict.constraints) for conflict in found.conflicts]
    assert sizes == sorted(sizes)
    for repair in found.repairs:
        assert repair.cost == sum(3 if "clue" in c.name else 1 for c in repair.constraints)


@pytest.mark.parametrize("seed", range(3))
def test_subsets_solved_on_their_own_give_the_same_answers(seed, monkeypatch):
    attempt = subsets.Subsets.attempt

    def stall(self, items, deadline, conflicts):
        attempt(self, items, deadline, conflicts)

    monkeypatch.setattr(subsets.Subsets, "attempt", stall)
    monkeypatch.setattr(subsets.Subsets, "propagated_core", lambda *arguments: None)
    check_everything_is_listed(random_colouring(seed))


@pytest.mark.parametrize("seed", range(3))
def test_a_repair_that_is_not_proved_cheapest_still_works(seed, monkeypatch):
    def give_up(*arguments, **keywords):
        raise OutOfTime

    monkeypatch.setattr(Repairs, "_optimise", give_up)
    model = random_colouring(seed)
    found = model.explain(limit=None, keep=model.constraints[-1].name)
    repairs = all_repairs_and_conflicts(model)[0]
    assert not found.repair.cheapest and not found.complete
    assert frozenset(found.repair.constraints) in repairs
    assert broken(model.constraints, found.repair.result.values) == found.repair.constraints
    assert model.constraints[-1] not in found.repair.constraints


def test_a_long_chain_over_large_domains_is_needed_whole():
    model = Model()
    start = model.int_var("start", 0, 10**6, shape=40)
    model.add(start[:-1] + 1000 <= start[1:], start[-1] < 39_000, start[0] + 5 <= start[7])
    assert model.explain().conflict == model.constraints[:-1]


def test_a_clique_of_disequalities_takes_no_search():
    model = Model()
    hole = model.int_var("hole", 1, 24, shape=30)
    model.add([a != b for a, b in combinations(hole, 2)])
    found = model.explain(repair=False)
    assert found.minimal and len(found.conflicts[0].variables) == 25
    assert len(found.conflict) == 25 * 24 // 2
    assert found.stats["conflicts"] < 1000


def test_a_pigeonhole_that_only_presolve_sees_is_explained():
    model = Model()
    x, y = model.int_var("x", 1, 40, shape=14), model.int_var("y", 1, 40, shape=20)
    model.add(y[:-1] < y[1:], name="other")
    model.add(AllDifferent(x), x <= 13, name="crowd")
    found = model.explain()
    assert found.minimal and found.conflict == model.constraints[19:]
    assert len(found.repair.constraints) == 1


def test_a_python_constraint_carries_its_line():
    model = Model()
    x = model.int_var("x", 1, 9)
    model.add(x > 5, name="large")
    model.add(x != 7)
    model.add(x < 3)
    large, small = model.explain().conflict
    assert (large.label, small.label, small.location.file) == ("large", "x < 3", __file__)
    assert small.location.line == large.location.line + 2


def test_kept_and_soft_constraints_are_never_blamed():
    model = Model()
    x = model.int_var("x", 1, 9)
    model.add(x == 4, weight=2)
    model.add(x > 5, name="law [1]")
    model.add(x < 3, name="wish")
    found = model.explain(keep="law [*")
    assert [c.name for c in found.conflict + found.repair.constraints] == ["wish", "wish"]
    nothing = model.explain(keep="*")
    assert (nothing.status, nothing.conflict, nothing.repair) == ("unsat", [], None)
    with pytest.raises(InputError, match="did you mean 'wish'"):
        model.explain(keep="wash")


def test_an_objective_with_no_value_is_blamed():
    model = Model()
    x = model.int_var("x", 0, 3)
    model.add(x < 1)
    model.minimize(6 // x)
    assert [c.label for c in model.explain().conflict] == ["x < 1", "the objective has a value"]


@pytest.mark.parametrize("is_interrupt", [False, True])
def test_a_stopped_search_gives_the_smallest_conflict_so_far(is_interrupt, monkeypatch):
    deadline = Deadline()

    def stop(*arguments):
        deadline.cancel()
        if is_interrupt:
            raise KeyboardInterrupt
        return []

    monkeypatch.setattr(Rotation, "needed_with", stop)
    model = Model()
    x = model.int_var("x", 1, 9, shape=4)
    model.add(x[3] != 1, x[0] < x[1], x[1] < x[2], x[2] < x[0])
    found = model.explain(time_limit=deadline)
    assert (found.status, found.minimal, found.interrupted) == ("unsat", False, is_interrupt)
    assert found.conflict == model.constraints[1:]
    assert model.explain(time_limit=0).status == "unknown"
