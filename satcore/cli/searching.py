"""The default search of `satcore solve`, with its options, progress and statistics."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from satcore import clock
from satcore.boundary import Numbers, Values
from satcore.cli.competition import Report
from satcore.dimacs import Formula
from satcore.errors import InputError
from satcore.kernel.proof_log import DELETE, ProofSink
from satcore.options import Options, make_options
from satcore.parallel import ClausePool, SharedProof, race, variation, worker_count
from satcore.solver import Solver

_PROGRESS_SECONDS = 5


def option_table() -> str:
    lines = [
        f"  {f'{name}={option}':<26}{option.help}" for name, option in Options.defaults.items()
    ]
    return "\n".join([f"Solver options. {Options.__doc__}", "", "\b", *lines])


def parse_settings(texts: Iterable[str]) -> dict[str, int]:
    settings = {}
    for text in texts:
        name, _, value = text.partition("=")
        try:
            settings[name.strip().replace("-", "_")] = int(value)
        except ValueError:
            raise InputError(f"--set takes NAME=INTEGER, not {text!r}") from None
    make_options(settings)
    return settings


class Search(NamedTuple):
    report: Report
    seed: int | None
    workers: int | None
    settings: dict[str, int]

    def run(
        self, formula: Formula, deadline: clock.Deadline, proof: ProofSink | None = None
    ) -> tuple[bool | None, Values | None]:
        """The answer, and the model if there is one."""
        if formula.variable_count > len(formula.clauses):
            from satcore.proof.steps import pack_variables

            # The solver would take memory for every number in the gaps.
            clauses, names = pack_variables(formula.clauses)
            if names is not None:
                sink = None if proof is None else _RenamedProof(names, proof)
                answer, values = self._race(Formula(len(names), clauses), deadline, sink)
                return answer, None if values is None else _renamed_model(names, values)
        return self._race(formula, deadline, proof)

    def _race(
        self, formula: Formula, deadline: clock.Deadline, proof: ProofSink | None
    ) -> tuple[bool | None, Values | None]:
        count = worker_count(self.workers, self.seed)
        pool = ClausePool(formula.variable_count)
        if proof is not None and count > 1:
            proof = SharedProof(proof)
        solvers: list[Solver] = []

        def work(index: int, deadline: clock.Deadline) -> tuple[bool, Solver] | None:
            options = variation(index) | self.settings
            solver = Solver((self.seed or 0) + index, proof=proof, **options)
            solvers.append(solver)
            solver.add_clauses(formula.clauses)
            if index == 0:
                solver.on_progress = _Progress(self.report, solver)
            pool.join(solver)
            answer = solver.solve(time_limit=deadline)
            return None if answer is None else (answer, solver)

        began = clock.now()
        answer, solver = race([partial(work, i) for i in range(count)], deadline) or (None, None)
        self.report.statistics((solver or solvers[0]).statistics | {"workers": len(solvers)})
        self.report.comment(f"{'seconds':<16}{clock.now() - began:>16.2f}")
        return answer, solver.values() if solver and answer else None


def _renamed_model(names: Numbers, values: Values) -> Values:
    renamed = np.full(names[-1] + 1, -1, np.int8)
    renamed[names] = values
    return renamed


class _RenamedProof(NamedTuple):
    names: Numbers
    sink: ProofSink

    def write(self, steps: Numbers, /) -> None:
        literals = np.where(steps == DELETE, 0, steps)
        renamed = np.sign(literals) * self.names[np.abs(literals)]
        self.sink.write(np.where(steps == DELETE, steps, renamed))


class _Progress:
    def __init__(self, report: Report, solver: Solver) -> None:
        self._report, self._solver = report, solver
        self._began = self._last = clock.now()

    def __call__(self) -> None:
        if clock.now() >= self._last + _PROGRESS_SECONDS:
            self._last = clock.now()
            counts = self._solver.statistics
            figures = (f"{counts[name]:,} {name}" for name in ("conflicts", "clauses", "learnt"))
            self._report.comment(f"{self._last - self._began:.0f} s: {', '.join(figures)}")
