"""DPLL(T): the SAT solver, with the encoder before it and the theories inside it.

The jitted theories follow the search step by step. At a full assignment it pauses, and Python sees
to integers, arrays and the combination of theories, which add lemmas or else agree on a model.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from satcore.boundary import Numbers
from satcore.clock import Deadline, OutOfTime
from satcore.jit import Callback
from satcore.kernel.literals import to_dimacs
from satcore.kernel.trail import root_size
from satcore.options import STABLE
from satcore.smt.encoding.clauses import TRUE
from satcore.smt.encoding.encoder import Encoder
from satcore.smt.model import Model
from satcore.smt.numbers import Number
from satcore.smt.terms import Term
from satcore.smt.theories.arrays import refine_arrays
from satcore.smt.theories.combination import Candidate
from satcore.smt.theories.hub import Hub
from satcore.solver import Solver

if TYPE_CHECKING:
    from satcore.smt.theories.arithmetic import Arithmetic
    from satcore.smt.theories.congruence import Congruence

_SEARCH_OPTIONS: dict[str, Any] = {
    # A theory has to redo its work after each restart, so they are kept rare.
    "mode": STABLE,
    "reluctant_interval": 100,
    "target": 0,
    "phase": 0,  # false atoms and connectives tend to demand less
    "simplify_interval": 10**9,  # simplifiers see no theory, and may eliminate no atom
}


class Engine:
    def __init__(self, *, keep_lemmas: bool = False) -> None:
        self.encoder = Encoder()
        self._solver = Solver(**_SEARCH_OPTIONS)
        self._hub = Hub()
        self._solver.attach(self._hub.theory(self._on_pause))
        self._congruence: Congruence | None = None
        self._arithmetic: Arithmetic | None = None
        self._deadline = Deadline()
        self._candidate: Candidate | None = None
        self._satisfied = False
        self._final_checks = 0
        self._lemmas: list[int] = []
        self._units_taken = 0
        self._recorder = Callback(self._record_lemma, 1) if keep_lemmas else None
        self._hub.on_lemma = self._recorder.address if self._recorder else 0

    def add(self, formula: Term, retractable: bool) -> int:
        """Assert the formula for good and return 0, or else return a literal that asserts it."""
        selector = self.encoder.clauses.new_variable() if retractable else 0
        self.encoder.require(formula, selector or TRUE)
        return selector

    def add_clause(self, literals: Sequence[int]) -> None:
        self.encoder.clauses.add(*literals)

    def solve(self, assumptions: Sequence[int], *, time_limit: Deadline) -> bool | None:
        self._deadline, self._candidate, self._satisfied = time_limit, None, False
        try:
            self.flush(time_limit)
            answer = self._solver.solve(assumptions, time_limit)
        except OutOfTime:
            return None
        return True if self._satisfied else answer

    def core(self) -> list[int]:
        return self._solver.core()

    def checked_model(self, formulas: Iterable[Term]) -> Model:
        candidate = self._candidate or self._agreed_candidate()
        assert candidate is not None
        model = candidate.model()
        if not all(map(model.evaluate, formulas)):
            raise RuntimeError("the model that was found breaks an assertion")
        return model

    def statistics(self) -> dict[str, int]:
        counts = self._solver.statistics
        shown = ("variables", "clauses", "conflicts", "decisions", "propagations", "restarts")
        return {name: counts[name] for name in shown} | {
            "final_checks": self._final_checks,
            "overflows": self._arithmetic.overflows if self._arithmetic else 0,
        }

    def flush(self, deadline: Deadline) -> None:
        """Hand all that the encoder has made to the solver and the theories."""
        self.encoder.finish(deadline)
        clauses, s = self.encoder.clauses, self._solver.state
        self._solver.reserve(clauses.variable_count)
        self._update_theories()
        if clauses.pending:
            self._solver.add_clauses(np.array(clauses.pending, np.int32))
            if self._recorder:
                self._lemmas += clauses.pending
        for literal in clauses.preferred:
            s.saved[abs(literal)] = s.target[abs(literal)] = 1 if literal > 0 else -1
        clauses.pending, clauses.preferred = [], []

    def take_lemmas(self) -> Numbers:
        """Since the last call: the clauses made, and those that the theories have reported.

        Reports leave out what is false at the root, so the units that hold there come too.
        """
        s = self._solver.state
        for literal in s.trail[self._units_taken : root_size(s)].tolist():
            self._lemmas += [to_dimacs(literal), 0]
        self._units_taken = root_size(s)
        lemmas, self._lemmas = self._lemmas, []
        return np.array(lemmas, np.int32)

    def _record_lemma(self, implied: int) -> None:
        s = self._solver.state
        literals = [implied] * bool(implied) + s.draft[: s.draft_size].tolist()
        self._lemmas += [*map(to_dimacs, literals), 0]

    def _update_theories(self) -> None:
        """A theory is replaced only at the root, where none of its reasons is needed again."""
        encoder = self.encoder
        if encoder.bounds.forms and not self._arithmetic:
            from satcore.smt.theories.arithmetic import Arithmetic

            self._arithmetic = Arithmetic(encoder.bounds, encoder.clauses, self._solver.state)
        if self._arithmetic and not self._arithmetic.update():
            self._solver.return_to_root()
            self._arithmetic.replace()
            self._seat_theories()
        if len(encoder.graph.kinds) > (self._congruence.node_count if self._congruence else 2):
            from satcore.smt.theories.congruence import Congruence

            self._solver.return_to_root()
            self._congruence = Congruence(encoder.graph)
            self._seat_theories()

    def _seat_theories(self) -> None:
        theories = (self._congruence, self._arithmetic and self._arithmetic.solver)
        self._hub.seat([theory.member() for theory in theories if theory])

    def _on_pause(self) -> None:
        if self._hub.complete:
            self._hub.complete = False
            self._final_checks += 1
            if self._congruence or (self._arithmetic and self._arithmetic.may_be_fractional):
                self._candidate = self._agreed_candidate()
                self._satisfied = self._candidate is not None
            else:
                self._satisfied = True  # the values can wait until they are wanted
        if self._satisfied:
            self._solver.interrupt()
        else:
            self.flush(self._deadline)

    def _agreed_candidate(self) -> Candidate | None:
        truths = (self._solver.state.values[::2] > 0).tolist()
        numbers: list[Number] | None = []
        if self._arithmetic:
            numbers = self._arithmetic.solution(truths, self._deadline)
        if numbers is None:
            return None
        roots = self._congruence.roots[:].tolist() if self._congruence else [0, 1]
        candidate = Candidate(self.encoder, truths, roots, numbers)
        if (
            candidate.tell_arithmetic()
            or refine_arrays(candidate, self._deadline)
            or candidate.tell_functions()
        ):
            return None
        return candidate
