"""A theory that enforces clauses which the solver never sees."""

from hypothesis import given, settings
from hypothesis import strategies as st

from satcore import Solver
from satcore.jit import Callback
from satcore.kernel.literals import FALSE, TRUE, from_dimacs
from satcore.kernel.theory import CONFLICT, LEMMA, PAUSE, QUIET, Theory, imply, report
from tests.support.formulas import HURRIED, all_models, flat, mixed_clauses, random_clauses

SIZE, SHARED = 16, 9


class HiddenClauses:
    def __init__(self, solver, clauses, verdict, is_lazy):
        self.s, self.verdict = solver.state, verdict
        self.clauses = [[from_dimacs(number) for number in clause] for clause in clauses]
        quiet = Callback(lambda *_: QUIET, 2)
        enforce = Callback(self.enforce, 2, on_error=PAUSE)
        explain, backtrack = Callback(self.explain, 4), Callback(lambda *_: None, 3)
        self.hooks = [quiet if is_lazy else enforce, explain, backtrack, enforce]
        solver.attach(Theory(0, *(hook.address for hook in self.hooks)), range(1, SHARED + 1))

    def enforce(self, *_):
        for tag, clause in enumerate(self.clauses):
            left = [literal for literal in clause if self.s.values[literal] != FALSE]
            if not left:
                self.explain(0, 0, None, tag)
                return self.verdict
            if len(left) == 1 and self.s.values[left[0]] != TRUE:
                imply(self.s, left[0], tag)
        return QUIET

    def explain(self, _theory, _state, implied, tag):
        for literal in self.clauses[tag]:
            if literal != implied:
                report(self.s, literal)


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.sampled_from([CONFLICT, LEMMA]), st.booleans())
def test_simplification_loses_and_adds_no_model_of_a_theory(seed, verdict, is_lazy):
    clauses, hidden = mixed_clauses(seed, SIZE)[:-20], random_clauses(seed + 1, SHARED, 10)
    solver = Solver(seed, **HURRIED)
    solver.add_clauses(flat(clauses))
    solver.solve()
    theory = HiddenClauses(solver, hidden, verdict, is_lazy)
    models = all_models(clauses + hidden, SIZE)
    for shown in (4, SHARED, SIZE):
        expected = len({tuple(row[: shown + 1]) for row in models})
        assert solver.enumerate(range(1, shown + 1)).count() == expected, theory.clauses
