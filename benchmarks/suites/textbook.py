"""The textbook algorithms and heuristics on random 3-SAT at the threshold."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks import dimacs
from benchmarks.cases import SATCORE, Answer, Case, Contender, Settings
from benchmarks.report import table
from benchmarks.rows import Row
from benchmarks.suites.cnf import random_clauses, write_generated
from satcore.textbook import ALGORITHMS, HEURISTICS

FLAGS = {
    "satcore": ["--workers", 1],
    **{name: ["--algorithm", name] for name in ALGORITHMS if name != "cdcl"},
    **{f"cdcl {name}": ["--heuristic", name] for name in HEURISTICS},
}
CONTENDERS = tuple(FLAGS)
LIMIT = 1.5

# Variables, seed and answer.
FORMULAS = [(50, 5, "unsat"), (100, 1, "unsat"), (150, 1, "unsat"), (200, 2, "unsat")]
FORMULAS += [(250, 1, "sat"), (300, 1, "sat")]
# Past these sizes the run would only wait for its limit.
MOST_VARIABLES = {"brute-force": 50, "backtrack": 100}


def read_counts(output: str) -> Answer:
    counts = re.findall(r"(?m)^c (conflicts|flips) +([\d,]+)$", output)
    figures = {name: int(count.replace(",", "")) for name, count in counts}
    return dimacs.read_competition(output)._replace(figures=figures)


def solvers(variables: int, answer: str, formula: Path, settings: Settings) -> dict[str, Contender]:
    return {
        name: Contender([*SATCORE, formula, "--time-limit", settings.limit, *flags], read_counts)
        for name, flags in FLAGS.items()
        if variables <= MOST_VARIABLES.get(name, variables)
        and (name != "walksat" or answer == "sat")
    }


def cases(settings: Settings) -> Iterator[Case]:
    for variables, seed, answer in FORMULAS:
        write = partial(write_generated, partial(random_clauses, variables, seed))
        offered = partial(solvers, variables, answer)
        yield dimacs.formula_case(answer, str(variables), write, settings, answer, offered)


def report(rows: Sequence[Row], folder: Path) -> str:
    """Conflicts, or for WalkSAT flips, and seconds."""
    headings = list(dict.fromkeys(f"{row.instance} {row.family}" for row in rows))
    cells: dict[str, dict[str, str]] = {name: {} for name in CONTENDERS}
    for row in rows:
        work = row.figures.get("flips") or row.figures.get("conflicts", 0)
        cell = f"{work:,} in {row.seconds:.2f} s" if row.solved else row.verdict
        cells[row.contender][f"{row.instance} {row.family}"] = cell
    lines = [[name, *(found.get(h, "") for h in headings)] for name, found in cells.items()]
    return table(["Conflicts or flips, by variables", *headings], lines)
