import os
import random
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from satcore.clock import Deadline
from satcore.smt import numbers
from satcore.smt.script import Script
from satcore.smt.theories import arithmetic
from satcore.smt.theories.combination import Candidate
from tests.support.smtlib import LOGICS, Problems, asserting, responses, z3_answer

CHANCES = st.integers(0, 2**32).map(random.Random)


def declare(sort, names):
    return "".join(f"(declare-const {name} {sort})" for name in names.split())


U = "(declare-sort U 0)" + declare("U", "x y z x1 x2 x3 x4")
INTS = declare("Int", "x y z i j") + "(declare-fun f (Int) Int)" + declare("(Array Int Int)", "a b")
REALS = declare("Real", "x y a x1 x3") + "(declare-fun f (Real) Real)"


@pytest.mark.parametrize(
    ("declarations", "formula", "answer"),
    [
        (
            U,
            "(or (= x1 x2) (= x1 x3)) (or (= x1 x2) (= x1 x4))"
            " (distinct x1 x2) (distinct x1 x3) (distinct x1 x4)",
            "unsat",
        ),
        (REALS, "(or (< (+ x1 (* 2 x3)) 5) (and (not (<= x3 1)) (>= x1 3)))", "sat"),
        (INTS, "(= i j) (= (select a j) 1) (distinct (select a i) 1)", "unsat"),
        (REALS, "(= (f (- (f x) (f y))) a) (> (f 0) (+ a 2)) (= x y)", "unsat"),
        # The integers are not convex: no single equality follows.
        (INTS, "(<= 1 x 2) (distinct (f x) (f 1)) (distinct (f x) (f 2))", "unsat"),
        (REALS, "(<= 1 x 2) (distinct (f x) (f 1)) (distinct (f x) (f 2))", "sat"),
        (INTS, "(= (store a i (select a i)) b) (distinct a b)", "unsat"),
        (REALS, "(< x y) (< y a) (< a (+ x 0.000001))", "sat"),
        (REALS, "(< x y) (<= y x)", "unsat"),
        # Branching on variables alone would never end on these.
        (INTS, "(= x (* 2 y)) (= x (+ (* 2 z) 1))", "unsat"),
        (INTS, "(<= 1 (- (* 3 x) (* 3 y) z) 2) (= z (* 3 i))", "unsat"),
        (INTS, "(<= 27 (+ (* 11 x) (* 13 y)) 45) (<= (- 10) (- (* 7 x) (* 9 y)) 4)", "unsat"),
    ],
)
def test_worked_cases(declarations, formula, answer):
    assert responses(f"{declarations} (assert (and {formula})) (check-sat)") == [answer]


def test_worked_case_whose_only_model_has_x_equal_to_z():
    formula = "(and (= x y) (or (and (= y z) (distinct x z)) (= x z)))"
    text = f"{U} (assert {formula}) (check-sat) (get-value ((= x z)))"
    assert responses(text) == ["sat", "(((= x z) true))"]


def assert_agreement(problems):
    text = problems.declarations() + asserting(problems.formulas())
    assert responses(text + "(check-sat)") == [z3_answer(text)]


@pytest.mark.parametrize("logic", LOGICS)
@settings(max_examples=25)
@given(CHANCES)
def test_random_formulas_agree_with_z3(logic, chance):
    assert_agreement(Problems(logic, chance))


@pytest.mark.parametrize("logic", ["QF_UF", "QF_RDL", "QF_UFLIA", "QF_AUFLIA", "huge numbers"])
@settings(max_examples=6)
@given(CHANCES)
def test_pushing_popping_and_assuming_agree_with_z3(logic, chance):
    problems, script, stack = Problems(logic, chance), Script(Deadline(30)), []
    responses(problems.declarations(), script)
    for _ in range(8):
        if stack and chance.random() < 0.4:
            responses("(pop 1)", script)
            stack.pop()
        stack.append(asserting(problems.formulas(1, 4)))
        assumed = problems.atom(1)
        expected = z3_answer(problems.declarations() + "".join(stack) + asserting([assumed]))
        text = f"(push 1) {stack[-1]} (check-sat-assuming ({assumed}))"
        assert responses(text, script) == [expected]


def test_kernels_stay_inside_their_arrays():
    program = (
        "import random, tests.support.smtlib as s\n"
        "for logic in s.LOGICS:\n"
        "    for seed in range(3):\n"
        "        p = s.Problems(logic, random.Random(seed))\n"
        "        text = p.declarations() + s.asserting(p.formulas())\n"
        "        assert s.responses(text + '(check-sat)') == [s.z3_answer(text)]"
    )
    environment = os.environ | {"SATCORE_CHECKED": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)


def test_numbers_that_outgrow_a_machine_word_stay_exact():
    chain = [f"(= v{i + 1} (* 1000003 v{i}))" for i in range(8)]
    text = declare("Real", " ".join(f"v{i}" for i in range(9))) + asserting([*chain, "(= v8 1)"])
    found = responses(text + "(check-sat) (get-value (v0)) (get-info :all-statistics)")
    assert found[:2] == ["sat", f"((v0 (/ 1.0 {1000003**8}.0)))"]
    assert ":overflows 0" not in found[2]


@settings(max_examples=20)
@given(CHANCES)
def test_switching_between_kinds_of_integer_loses_nothing(chance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arithmetic, "_FIRST_UNBOUNDED_WORK", 5)
        assert_agreement(Problems("huge numbers", chance))


def test_fractions_serve_without_gmpy2(monkeypatch):
    monkeypatch.setattr(numbers, "_rational_type", lambda: Fraction)
    for seed in range(10):
        assert_agreement(Problems("QF_LIRA", random.Random(seed)))


def test_a_long_chain_of_diamonds_needs_no_search():
    names = " ".join(f"{letter}{i}" for letter in "def" for i in range(61))
    diamond = "(or (and (= d{0} e{0}) (= e{0} d{1})) (and (= d{0} f{0}) (= f{0} d{1})))"
    formulas = [*(diamond.format(i, i + 1) for i in range(60)), "(distinct d0 d60)"]
    assert responses(U + declare("U", names) + asserting(formulas) + "(check-sat)") == ["unsat"]


def test_a_wrong_model_is_never_reported(monkeypatch):
    monkeypatch.setattr(Candidate, "tell_functions", lambda _: False)
    with pytest.raises(RuntimeError, match="breaks an assertion"):
        responses(f"{INTS} (assert (and (<= 1 x 1) (distinct (f x) (f 1)))) (check-sat)")


@settings(max_examples=25)
@given(CHANCES)
def test_disequalities_over_few_values_agree_with_z3(chance):
    names = [f"v{i}" for i in range(6)]
    origin = chance.choice(["0", "origin"])
    formulas = [
        f"(< {chance.randint(0, 1)} (- {x} {origin}) {chance.randint(3, 5)})" for x in names
    ]
    for _ in range(14):
        one, other = chance.sample(names, 2)
        formulas.append(f"(distinct {one} (+ {other} {chance.randint(0, 1)}))")
    text = declare("Int", " ".join([*names, "origin"])) + asserting(formulas)
    assert responses(text + "(check-sat)") == [z3_answer(text)]
