import random
from pathlib import Path

import pytest
import z3

from tests.support.commands import run_satcore
from tests.support.smtlib import Problems, assert_minimal_core, asserting, z3_answer

WORKED_CASE = """(declare-const a Bool) (declare-const x Int) (declare-const y Int)
    (define-fun P () Bool (< x 0)) (define-fun Q () Bool (>= y 1))
    (define-fun R () Bool (> (+ x y) 3))
    (assert (or a (not P) Q)) (assert (not P)) (assert (or a P Q)) (assert (or (not a) R))
    (assert (or a P (not Q))) (assert (or P R)) (assert (or (not a) (not R)))"""
MINIMAL = ["cari", "cari --no-pruning", "deletion", "deletion --no-pruning"]


@pytest.fixture
def mus(tmp_path, monkeypatch):
    def run(text, flags):
        Path("in.smt2").write_text(text)
        done = run_satcore("mus", "in.smt2", "--json", "--algorithm", *flags.split())
        assert done.status == 0
        return done.json

    monkeypatch.chdir(tmp_path)
    return run


def unsatisfiable(logic, count):
    for seed in range(count):
        problems = Problems(logic, random.Random(seed), width=3)
        formulas = problems.formulas(12, 20)
        if z3_answer(problems.declarations() + asserting(formulas)) == "unsat":
            yield problems.declarations(), formulas


@pytest.mark.parametrize("algorithm", MINIMAL)
@pytest.mark.parametrize("level", ["", "--clauses"])
def test_worked_case(mus, algorithm, level):
    found = mus(WORKED_CASE, f"{algorithm} {level}")
    assert found["clauses"] in ([2, 3, 4, 5, 7], [2, 3, 5, 6, 7]) and found["minimal"]


@pytest.mark.parametrize("logic", ["QF_UF", "QF_IDL", "QF_LRA", "QF_UFLIA", "QF_AX"])
def test_z3_confirms_the_cores_of_assertions(mus, logic):
    problems = list(unsatisfiable(logic, 4))
    assert problems
    for declarations, formulas in problems:
        for algorithm in [*MINIMAL, "lemma-lifting"]:
            found = mus(declarations + asserting(formulas), algorithm)
            core = [formulas[number - 1] for number in found["clauses"]]
            assert found["minimal"] == (algorithm in MINIMAL)
            if found["minimal"]:
                assert_minimal_core(declarations, core)
            else:
                assert z3_answer(declarations + asserting(core)) == "unsat"


@pytest.mark.parametrize("logic", ["QF_UFLRA", "QF_AUFLIA"])
def test_z3_confirms_the_written_cores_of_clauses(mus, logic):
    problems = list(unsatisfiable(logic, 5))
    assert problems
    for declarations, formulas in problems:
        found = mus(declarations + asserting(formulas), "cari --clauses -o core.smt2")
        lines = Path("core.smt2").read_text().splitlines()
        core = [line[len("(assert ") : line.rindex(") ;")] for line in lines if ") ;" in line]
        assert len(core) == len(found["clauses"]) == len(z3.parse_smt2_file("core.smt2"))
        assert_minimal_core("".join(line for line in lines if "(declare" in line), core)


@pytest.mark.parametrize("algorithm", ["cari", "deletion", "lemma-lifting"])
def test_assumptions_are_numbered_after_the_assertions(mus, algorithm):
    text = "(declare-const x Real) (assert (< x 9)) (assert (> x 1))"
    assert mus(text, algorithm)["status"] == "sat"
    assert mus(text + "(check-sat-assuming ((< x 0)))", algorithm)["clauses"] == [2, 3]
