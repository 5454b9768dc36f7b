import random

import pytest

from satcore import Solver
from satcore.errors import InputError
from satcore.mus import shrink
from satcore.mus.cari import BACKGROUND, GraphOracle
from satcore.mus.clauses import ALGORITHMS, minimal_subset
from tests.support.formulas import all_models, flat, pigeonhole, random_clauses

every_variant = pytest.mark.parametrize(
    "variant",
    [
        {"algorithm": algorithm, "rotate": rotate, "prune": prune}
        for algorithm in ALGORITHMS
        for rotate in (False, True)
        for prune in (False, True)
    ],
    ids=str,
)


def has_model(clauses):
    return len(all_models(clauses, 9)) > 0


def assert_minimal(subset, groups, background=(), satisfiable=has_model):
    def solvable(items):
        return satisfiable([*background, *(clause for item in items for clause in groups[item])])

    if subset is None:
        assert solvable(range(len(groups)))
    else:
        assert subset.minimal
        assert not solvable(subset.items)
        assert all(solvable(set(subset.items) - {item}) for item in subset.items)


@every_variant
def test_subsets_of_random_formulas_are_minimal(variant):
    for seed in range(30):
        clauses = random_clauses(seed, 9, 30 + seed, (1, 2, 2, 2, *[3] * 20))
        clauses += [[1, 1, -2], [3, -3], clauses[0]]
        assert_minimal(minimal_subset(flat(clauses), **variant), [[clause] for clause in clauses])


@every_variant
def test_subsets_are_minimal_where_refutations_are_deep(variant):
    def satisfiable(clauses):
        solver = Solver()
        solver.add_clauses(flat(clauses))
        return solver.solve()

    clauses = random_clauses(2, 40, 240)
    subset = minimal_subset(flat(clauses), **variant)
    assert_minimal(subset, [[clause] for clause in clauses], satisfiable=satisfiable)


@every_variant
@pytest.mark.parametrize(
    ("clauses", "items"),
    [([[1], [], [2]], [1]), ([[7], [2], [-7]], [0, 2]), ([[1], [2]], None), ([], None)],
)
def test_trivial_formulas(clauses, items, variant):
    subset = minimal_subset(flat(clauses), **variant)
    assert (subset and subset.items) == items


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_rotation_saves_calls(algorithm):
    clauses = pigeonhole(5, 4)
    plain, rotated = (minimal_subset(flat(clauses), algorithm, rotate=on) for on in (False, True))
    assert plain.items == rotated.items == list(range(len(clauses)))
    assert rotated.calls < plain.calls / 4


def theory_of(axioms, groups, background):
    """A theory that knows the axioms, and gives away only those that a Boolean model breaks."""
    told = []

    def lemmas(items, assumptions, deadline):
        known = (
            background + [c for item in items for c in groups[item]] + [[x] for x in assumptions]
        )
        if has_model(known + axioms):
            return None
        before = len(told)
        while len(models := all_models(known + told, 9)):
            told.append(next(c for c in axioms if all(models[0][abs(x)] * x < 0 for x in c)))
        return flat(told[before:])

    return lemmas


@pytest.mark.parametrize("prune", [False, True])
def test_cari_takes_groups_background_and_a_theory(prune):
    for seed in range(40):
        clauses, chance = random_clauses(seed, 9, 70), random.Random(seed)
        axioms, clauses = clauses[:15], clauses[15:]
        owners = [chance.randrange(BACKGROUND, 5 + seed) for _ in clauses]
        *groups, background = (
            [clause for clause, owner in zip(clauses, owners) if owner == item]
            for item in [*range(5 + seed), BACKGROUND]
        )
        lemmas = theory_of(axioms, groups, background)
        oracle = GraphOracle(flat(clauses), owners, lemmas=lemmas, prune=prune)
        assert_minimal(shrink(oracle, range(len(groups))), groups, background + axioms)


def test_an_unknown_algorithm_is_refused():
    with pytest.raises(InputError, match="did you mean 'cari'"):
        minimal_subset(flat([[1]]), "carry")
