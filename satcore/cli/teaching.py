"""The search of `satcore solve` when it is one of the textbook's."""

import re
from typing import NamedTuple

from satcore.cli.competition import Report
from satcore.cli.proving import Outcome, write_lines
from satcore.cli.running import warn
from satcore.clock import Deadline
from satcore.dimacs import Formula
from satcore.errors import InputError
from satcore.kernel.proof_log import ProofSink
from satcore.textbook.solver import TextbookSolver
from satcore.textbook.trace import Trace


class Lesson(NamedTuple):
    report: Report
    algorithm: str
    heuristic: str | None
    seed: int
    decisions: str
    traced: bool
    graph_path: str | None
    drawn_conflict: int

    def run(self, formula: Formula, deadline: Deadline, proof: ProofSink | None = None) -> Outcome:
        trace = None
        if self.traced or self.graph_path is not None:
            trace = Trace(_print_comment if self.traced else None, self.drawn_conflict)
        solver = TextbookSolver(self.algorithm, self.heuristic, self.seed, proof=proof, trace=trace)
        solver.add_clauses(formula.clauses)
        solver.decide_first(_parse_literals(self.decisions, solver.variable_count))
        answer = solver.solve(time_limit=deadline)
        self.report.statistics(solver.statistics)
        if trace and self.graph_path is not None:
            if trace.graph:
                write_lines(self.graph_path, trace.graph)
            else:
                warn(f"the search had {trace.conflicts} conflicts, so no graph is written")
        return answer, solver.values() if answer else None


def _print_comment(text: str) -> None:
    print(f"c {text}")


def _parse_literals(text: str, variable_count: int) -> list[int]:
    words = text.replace(",", " ").split()
    for word in words:
        if not re.fullmatch(r"[-+]?[0-9]{1,10}", word) or not 0 < abs(int(word)) <= variable_count:
            raise InputError(f"--decide takes literals of the formula, as in 1,-3, not {word!r}")
    return [int(word) for word in words]
