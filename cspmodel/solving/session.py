"""A translation and the incremental solver that holds it. Callers speak in flat literals."""

from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

import numpy as np

from cspencodings.domain import Domain
from cspencodings.primitives import View
from cspencodings.problem import scaled_domain
from cspmodel.language.statement import Statement
from cspmodel.solving.settings import Settings
from cspmodel.solving.translation import Translation
from satcore.clock import Deadline, compile_seconds, now
from satcore.kernel.proof_log import ProofSink
from satcore.solver import Solver

if TYPE_CHECKING:
    from cspencodings.propagators.engine import Engine


class Session:
    def __init__(
        self, statement: Statement, settings: Settings, proof: ProofSink | None = None
    ) -> None:
        self.statement = statement
        self.settings = settings
        self.translation = Translation(statement, settings)
        self.problem = self.translation.problem
        self.builder = self.translation.builder
        self.lowering = self.translation.lowering
        self.solve_seconds = 0.0
        self._proof = proof
        self._assumed: dict[int, int] = {}
        self._counted: dict[str, int] = {}
        self._start_solver()

    def _start_solver(self) -> None:
        settings = self.settings
        if settings.is_textbook:
            from satcore.textbook import create_solver

            self.solver: Any = create_solver(settings.algorithm, settings.heuristic, settings.seed)
        else:
            self.solver = Solver(settings.seed, proof=self._proof, **dict(settings.solver_options))
        self.engine: Engine | None = None
        self._blocks_loaded = self._specs_loaded = 0
        self._has_commitments = False

    def begin_run(self) -> None:
        """Forget the commitments of the last run, and count time and work from here."""
        self.withdraw()
        self.translation.seconds = self.solve_seconds = 0.0
        self._counted = {name: -count for name, count in self._counts().items()}

    def load(self, deadline: Deadline, flat_literals: Iterable[int] = ()) -> list[int]:
        """Bring the solver up to date, and give the clause literals for these flat ones."""
        translation, solver = self.translation, self.solver
        cnf = translation.encoder.cnf
        # The engine adds variables of its own during a search.
        cnf.variable_count = max(cnf.variable_count, solver.variable_count)
        literals = translation.encode(deadline, flat_literals)
        with translation.working():
            solver.reserve(cnf.variable_count)
            for block in translation.blocks[self._blocks_loaded :]:
                solver.add_clauses(block)
                deadline.check()
            if not self._blocks_loaded:
                self._guide_first_decisions()
            self._blocks_loaded = len(translation.blocks)
            if self._specs_loaded < len(translation.specs):
                self._engine().post(translation.specs[self._specs_loaded :])
                self._specs_loaded = len(translation.specs)
                cnf.variable_count = solver.variable_count
        return literals

    def _guide_first_decisions(self) -> None:
        """Declared variables go first, and helpers start false, which commits to least."""
        decoder, settings = self.translation.decoder, self.settings
        if settings.is_textbook or decoder.has_lazy:
            return
        own = decoder.own_literals
        if settings.seed:
            # The order alone would not vary the answer where few constraints bind.
            noise = np.frombuffer(Random(settings.seed).randbytes(4 * len(own)), np.int32)
            own = np.where(noise % 4, own, -own)[np.argsort(noise)]
        self.solver.set_phases(-np.arange(2, self.solver.variable_count + 1, dtype=np.int32))
        self.solver.set_phases(-own)
        self.solver.prioritise(own)

    def _engine(self) -> "Engine":
        if self.engine is None:
            from cspencodings.propagators.engine import Engine

            self.engine = Engine(self.solver)
        return self.engine

    def solve(
        self, deadline: Deadline, assumptions: Sequence[int] = (), conflicts: int | None = None
    ) -> bool | None:
        literals = self.load(deadline, assumptions)
        self._assumed = dict(zip(literals, assumptions))
        began = now()
        try:
            answer: bool | None = self.solver.solve(literals, deadline, conflicts)
        finally:
            self.solve_seconds += now() - began
            cnf = self.translation.encoder.cnf
            cnf.variable_count = max(cnf.variable_count, self.solver.variable_count)
        return answer

    @property
    def conflicts(self) -> int:
        return self._counts()["conflicts"]

    def core(self) -> list[int]:
        """Assumptions of the last `solve` that cannot all hold."""
        return [self._assumed[literal] for literal in self.solver.core()]

    def values(self) -> list[int]:
        """The value of each declared variable in the last model, not yet checked."""
        lazy_values = self.engine.values() if self.engine else None
        values: list[int] = self.translation.decoder.decode(
            self.solver.values(), lazy_values
        ).tolist()
        return values

    def commit(self, deadline: Deadline, flat_literals: Sequence[int]) -> None:
        """Make literals facts, which searches faster than assuming them, until `withdraw`."""
        if flat_literals:
            literals = self.load(deadline, flat_literals)
            self._has_commitments = True
            self.solver.add_clauses(np.array(literals, np.int32)[:, None])

    def withdraw(self) -> None:
        """Undo all commitments. That takes a new solver, but no new encoding."""
        if self._has_commitments:
            self._counted = self._work()
            on_progress = self.solver.on_progress
            self._start_solver()
            self.solver.on_progress = on_progress

    def strengthen(self) -> None:
        """Add the propagators that only pay on a hard search."""
        deferred = self.translation.encoder.specs.deferred
        with self.translation.working():
            while deferred:
                deferred.pop()()

    def bound_linearly(self, cost: View, deadline: Deadline) -> None:
        """Add a linear relaxation for the cost, where propagators are allowed and it suits."""
        if self.translation.encoder.lazy:
            from cspencodings.relaxation import relax

            self.load(deadline)
            with self.translation.working():
                relax(self.translation.encoder, cost, deadline)

    def follow_last_model(self) -> None:
        """Have decisions agree with the last model, so that the search stays near it."""
        model = self.solver.values()
        self.solver.set_phases((model * np.arange(len(model), dtype=np.int32))[1:], sticky=True)
        if self.engine:
            self.engine.prefer(self.engine.values())

    def propagated_domains(self, deadline: Deadline, views: Sequence[View]) -> list[Domain] | None:
        """What presolve and propagation leave of these views, or None if they find a conflict."""
        self.load(deadline)
        truth = self.solver.propagate()
        if truth is None:
            return None
        signs = truth.tolist()
        return [
            self._domain(view, lambda literal: signs[abs(literal)] * literal > 0) for view in views
        ]

    def _domain(self, view: View, is_true: Callable[[int], bool]) -> Domain:
        view = self.problem.resolve(view)
        domain = self.problem.domains[view.variable]
        if integer := self.translation.encoder.integers.get(view.variable):
            domain &= integer.remaining(is_true)
            if integer.encoding == "lazy" and self.engine:
                lows, highs = self.engine.root_bounds()
                number = integer.operand() // 2
                domain = domain.clip(int(lows[number]), int(highs[number]))
        return scaled_domain(domain, view)

    def _counts(self) -> dict[str, int]:
        counts = self.solver.statistics
        return {name: counts.get(name, 0) for name in ("conflicts", "decisions", "propagations")}

    def _work(self) -> dict[str, int]:
        return {name: count + self._counted.get(name, 0) for name, count in self._counts().items()}

    def statistics(self) -> dict[str, Any]:
        times = {"solve_seconds": self.solve_seconds, "compile_seconds": compile_seconds()}
        rounded = {name: round(seconds, 6) for name, seconds in times.items()}
        return self.translation.statistics() | self._work() | rounded
