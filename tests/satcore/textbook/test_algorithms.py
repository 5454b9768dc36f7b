import os
import subprocess
import sys

import numpy as np
import pytest

from satcore import Solver
from satcore.errors import InputError
from satcore.proof import MemoryProof, check_drat
from satcore.textbook import ALGORITHMS, HEURISTICS, create_solver, systematic
from satcore.textbook.solver import TextbookSolver
from satcore.textbook.trace import Trace
from tests.support.formulas import all_models, flat, pigeonhole, random_clauses, satisfies

COMPLETE = [name for name in ALGORITHMS if name != "walksat"]
FIVE = [[1, -4], [-2, 3], [2, 4], [-2, -3, 4], [-1, -4]]
TEN = [[1, 5], [-1, 7], [2, 4, -9], [-2, 9, -10], [-3, -8], [4, -5, -7], [-6, 9], [6, 10]]
TEN += [[-7, 8, -9, 10], [-9, -10]]


def loaded(clauses, *arguments, **keywords):
    solver = TextbookSolver(*arguments, **keywords)
    solver.add_clauses(flat(clauses))
    return solver


def traced(clauses, algorithm, heuristic=None, decisions=(), assumptions=()):
    lines = []
    solver = loaded(clauses, algorithm, heuristic, trace=Trace(lines.append))
    solver.decide_first(decisions)
    solver.solve(assumptions)
    return lines


@pytest.mark.parametrize("heuristic", [None, *HEURISTICS])
@pytest.mark.parametrize("algorithm", COMPLETE)
def test_answers_agree_with_brute_force_and_refutations_check(algorithm, heuristic):
    for seed in range(25):
        clauses = random_clauses(seed, 9, 10 + 2 * seed, (1, 2, 2, *[3] * 20))
        clauses += [[2, 2, -5], [4, -4]]
        proof = MemoryProof()
        solver = loaded(clauses, algorithm, heuristic, seed, proof=proof)
        answer = solver.solve()
        assert answer == (len(all_models(clauses, 9)) > 0)
        if answer:
            assert satisfies(solver.values().tolist(), clauses)
        else:
            check_drat(flat(clauses), proof.steps)


@pytest.mark.parametrize("heuristic", HEURISTICS)
@pytest.mark.parametrize("algorithm", ["cdcl", "cdcl-decision"])
def test_restarts_and_forgetting_keep_the_proof_valid(algorithm, heuristic, monkeypatch):
    monkeypatch.setattr(systematic, "FIRST_LEARNT_LIMIT", 20)
    clauses, proof = pigeonhole(7, 6), MemoryProof()
    solver = loaded(clauses, algorithm, heuristic, proof=proof)
    assert solver.solve() is False
    assert solver.statistics["restarts"] > 0
    check_drat(flat(clauses), proof.steps)


@pytest.mark.parametrize("algorithm", COMPLETE)
def test_the_worked_cases_have_their_answers(algorithm):
    assert loaded(FIVE, algorithm).solve() is False
    solver = loaded(TEN, algorithm)
    models = solver.enumerate(range(1, 11))
    found = sorted(batch[0, 1:].tolist() for batch in models)
    assert found == sorted(all_models(TEN, 10)[:, 1:].tolist())
    assert (models.found, models.complete) == (34, True)
    assert solver.enumerate([1, 6]).count() == len(
        np.unique(all_models(TEN, 10)[:, [1, 6]], axis=0)
    )


def test_assuming_2_propagates_3_and_then_4():
    assert traced(FIVE, "dpll", assumptions=[2])[1:3] == [
        "@0 propagate 3 by (-2 3)",
        "@0 propagate 4 by (-2 -3 4)",
    ]


def test_the_decision_scheme_learns_the_negated_decisions_and_jumps_to_the_second_last():
    lines = traced(TEN, "cdcl-decision", decisions=[1, 3, 6])
    place = lines.index("@3 learn (-1 -3 -6)")
    assert lines[place + 1 : place + 3] == ["@3 back to level 2", "@2 propagate -6 by (-1 -3 -6)"]


def test_the_first_uip_is_learnt_and_drawn():
    assert "@3 learn (-7 8 -9)" in traced(TEN, "cdcl", decisions=[1, 3, 6])
    trace = Trace(None, 1)
    solver = loaded(TEN, trace=trace)
    solver.decide_first([1, 3, 6])
    solver.solve()
    assert [line.split()[0] for line in trace.graph if "UIP" in line] == ['"9"']


def test_only_dpll_assigns_pure_literals():
    clauses = [[1, -2], [-1, -2]]
    assert traced(clauses, "dpll")[0] == "@0 pure -2"
    assert traced(clauses, "backtrack")[0] == "@1 decide 1"


def test_brute_force_tries_every_assignment_and_backtracking_fewer():
    solvers = [loaded(pigeonhole(3, 2), name) for name in ("brute-force", "backtrack", "dpll")]
    assert [solver.solve() for solver in solvers] == [False] * 3
    total, partial, propagated = (solver.statistics["conflicts"] for solver in solvers)
    assert 2**6 == total > partial > propagated


@pytest.mark.parametrize(
    ("heuristic", "second"), [("jw", 2), ("jw-dynamic", -3), ("dlis", -4), ("vsids", 2)]
)
def test_counting_heuristics_pick_by_their_own_measure(heuristic, second):
    closed = [[1, 2, other] for other in (5, 6, 7, 8, 9)]
    short = [[-3, 5], [-3, 6]]
    long = [[-4, 10 + k, 20 + k, 30 + k] for k in range(3)]
    assert traced(closed + short + long, "cdcl", heuristic, [1])[1] == f"@2 decide {second}"


@pytest.mark.parametrize("heuristic", ["evsids", "vmtf", "berkmin", "cmtf"])
def test_conflict_heuristics_turn_to_the_variables_of_the_conflict(heuristic):
    lines = traced([[-7, -8, 9], [-7, -8, -9], [1, 2]], "cdcl", heuristic, [7, 8])
    assert [line.split()[2].lstrip("-") for line in lines if "decide" in line][2] == "9"


@pytest.mark.parametrize("seed", range(3))
def test_walksat_solves_large_random_formulas(seed):
    clauses = random_clauses(seed, 250, 1000)
    solver = loaded(clauses, "walksat", seed=seed)
    assert solver.solve() is True
    assert satisfies(solver.values().tolist(), clauses)


@pytest.mark.parametrize("clauses", [FIVE, [[1], []]])
def test_walksat_never_says_unsatisfiable(clauses):
    assert loaded(clauses, "walksat").solve(time_limit=0) is None


@pytest.mark.parametrize("algorithm", COMPLETE)
def test_the_solver_is_incremental(algorithm):
    solver = TextbookSolver(algorithm)
    assert (solver.solve(), solver.model()) == (True, [])
    solver.add_clause([1, 2])
    assert (solver.solve([-1, -2]), solver.core()) == (False, [-1, -2])
    assert (solver.solve([-1, -3]), solver.model()) == (True, [-1, 2, -3])
    solver.add_clause([])
    assert solver.solve() is False


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_limits_and_interrupts_stop_a_search(algorithm):
    solver = loaded(pigeonhole(13, 12), algorithm)
    assert solver.solve(time_limit=0) is None
    assert solver.solve(conflict_limit=10) is None
    solver.on_progress = solver.interrupt
    assert solver.solve() is None


def test_phases_choose_among_models():
    solver = loaded([[1, 2, 3]])
    solver.set_phases([-1, 2, -3])
    assert (solver.solve(), solver.model()) == (True, [-1, 2, -3])


def test_names_are_checked():
    assert type(create_solver()) is Solver
    with pytest.raises(InputError, match="did you mean 'dpll'"):
        create_solver("dppl")
    with pytest.raises(InputError, match="no heuristic"):
        create_solver("walksat", "jw")


def test_no_kernel_leaves_its_arrays():
    chosen = "worked or incremental or (agree and cdcl and cmtf)"
    command = [sys.executable, "-m", "pytest", "-q", __file__, "-k", chosen]
    run = subprocess.run(command, env=os.environ | {"SATCORE_CHECKED": "1"}, capture_output=True)
    assert run.returncode == 0, run.stdout.decode()
