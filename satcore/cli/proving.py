"""The proof and the resolution graph of `satcore solve`."""

import os
from collections.abc import Callable, Iterable
from typing import NamedTuple

from satcore.boundary import Values
from satcore.cli.running import warn
from satcore.clock import Deadline
from satcore.dimacs import Formula
from satcore.files import atomic_output
from satcore.kernel.proof_log import ProofSink
from satcore.proof import MemoryProof, ProofWriter, elaborate, write_lrat

Outcome = tuple[bool | None, Values | None]
Run = Callable[[Formula, Deadline, ProofSink | None], Outcome]


def write_lines(path: str, lines: Iterable[str]) -> None:
    with atomic_output(path) as stream:
        stream.writelines(line.encode() for line in lines)


class Proving(NamedTuple):
    """Wraps a search. DRAT is written as it comes; LRAT and the graph are made from all of it."""

    search: Run
    path: str | None
    lrat: bool
    binary: bool
    graph_path: str | None

    def run(self, formula: Formula, deadline: Deadline) -> Outcome:
        path = self.path or os.devnull
        with atomic_output(path) as stream:
            writer, memory = ProofWriter(stream, binary=self.binary), MemoryProof()
            if not self.lrat and self.graph_path is None:
                return self.search(formula, deadline, writer)
            answer, values = self.search(formula, deadline, memory)
            if self.path and not self.lrat:
                writer.write(memory.steps)
            if answer is False:
                graph = elaborate(formula.clauses, memory.steps, deadline)
                if self.lrat:
                    write_lrat(stream, graph, formula.clause_count)
                if self.graph_path is not None:
                    write_lines(self.graph_path, graph.dot_lines())
            elif self.graph_path is not None:
                warn("there is no refutation, so no graph is written")
        return answer, values
