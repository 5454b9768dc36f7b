"""`satcore solve`, which is also what `satcore FILE.cnf` runs."""

import os
import re
from typing import Any, NamedTuple

import click

from satcore.boundary import Values
from satcore.cli.competition import Report
from satcore.cli.formulas import max_variables_option, read_formula
from satcore.cli.running import Seconds
from satcore.cli.searching import Search, option_table, parse_settings
from satcore.clock import Deadline, OutOfTime
from satcore.dimacs import Formula
from satcore.errors import InputError, Location
from satcore.files import require_distinct
from satcore.textbook import ALGORITHMS, HEURISTICS

_FORMULA_NAME = r"(?i)\.(cnf|dimacs)(\.(gz|bz2|xz))?$"


class Plan(NamedTuple):
    """The options that say how to search, and what to write besides the answer."""

    proof: str | None
    lrat: bool
    binary: bool
    algorithm: str
    heuristic: str | None
    decide: str
    trace: bool
    graph: str | None
    conflict: int | None
    refutation: bool
    seed: int | None
    workers: int | None
    settings: tuple[str, ...]

    @property
    def is_textbook(self) -> bool:
        draws_conflict = self.graph is not None and not self.refutation
        observed = self.trace or draws_conflict or bool(self.decide)
        return self.algorithm != "cdcl" or self.heuristic is not None or observed

    def check(self) -> None:
        if (self.lrat or self.binary) and self.proof is None:
            raise InputError("name the file for the proof: satcore FILE.cnf PROOF")
        if self.lrat and self.binary:
            raise InputError("LRAT is written as text only; leave out --binary")
        if (self.conflict or self.refutation) and self.graph is None:
            raise InputError("--conflict and --refutation say what --graph FILE draws; add that")
        if self.conflict and self.refutation:
            raise InputError("--graph draws either a --conflict or the --refutation")
        if self.is_textbook and (self.settings or (self.workers or 1) > 1):
            raise InputError("the textbook algorithms have no --set options, and one worker")
        if self.proof and re.search(_FORMULA_NAME, self.proof) and os.path.isfile(self.proof):
            cause = "the second file is the proof to write, and would replace this formula"
            raise InputError(cause, Location(self.proof))

    def run(
        self, formula: Formula, deadline: Deadline, report: Report
    ) -> tuple[bool | None, Values | None]:
        search = Search(report, self.seed, self.workers, parse_settings(self.settings)).run
        if self.is_textbook:
            from satcore.cli.teaching import Lesson

            choice = self.algorithm, self.heuristic, self.seed or 0, self.decide
            drawing = None if self.refutation else self.graph, self.conflict or 1
            search = Lesson(report, *choice, self.trace, *drawing).run
        if self.proof is None and not self.refutation:
            return search(formula, deadline)
        from satcore.cli.proving import Proving

        graph = self.graph if self.refutation else None
        return Proving(search, self.proof, self.lrat, self.binary, graph).run(formula, deadline)


@click.command(epilog=option_table())
@click.argument("file", default="-")
@click.argument("proof", required=False)
@click.option("--lrat", is_flag=True, help="Write the proof as LRAT, not DRAT.")
@click.option("--binary", is_flag=True, help="Write the proof as binary DRAT.")
@click.option("--algorithm", type=click.Choice(ALGORITHMS), default="cdcl", show_default=True)
@click.option("--heuristic", type=click.Choice(HEURISTICS), help="A textbook way to decide.")
@click.option("--decide", default="", metavar="1,-3", help="Make these decisions first.")
@click.option("--trace", is_flag=True, help="Print each step of a textbook search.")
@click.option("--graph", metavar="FILE", help="Write a conflict's implication graph as DOT.")
@click.option(
    "--conflict", type=click.IntRange(1), metavar="N", help="Draw the Nth, not the first."
)
@click.option("--refutation", is_flag=True, help="Draw the resolution graph instead.")
@click.option("--time-limit", type=Seconds(), help="Give up after this long.")
@click.option("--seed", type=int, help="Shuffle the search. Alone, it implies --workers 1.")
@click.option("--workers", type=click.IntRange(1, 1024), help="Threads.  [default: one a core]")
@click.option("--set", "settings", multiple=True, metavar="NAME=N", help="Set a solver option.")
@max_variables_option
@click.option("-q", "--quiet", is_flag=True, help="Print no 'c' lines.")
@click.option("-n", "--no-model", is_flag=True, help="Print no 'v' lines.")
def command(
    file: str,
    time_limit: float | None,
    max_variables: int,
    quiet: bool,
    no_model: bool,
    **options: Any,
) -> int:
    """Solve a DIMACS formula.

    FILE may be packed with gzip, bzip2 or xz; without it, standard input is read. PROOF is where
    to write a refutation, as DRAT text. The exit status is 10 if the formula is satisfiable, 20 if
    it is not, and 0 if time ran out.
    """
    deadline, report = Deadline(time_limit), Report(quiet, not no_model)
    plan = Plan(**options)
    plan.check()
    require_distinct([file], plan.proof, plan.graph)
    try:
        formula = read_formula(file, deadline, max_variables)
        report.comment(f"{formula.variable_count:,} variables, {formula.clause_count:,} clauses")
        answer, values = plan.run(formula, deadline, report)
    except OutOfTime:
        return report.verdict(None)
    except KeyboardInterrupt:
        report.verdict(None)
        raise
    return report.verdict(answer) if values is None else report.model(formula, values)
