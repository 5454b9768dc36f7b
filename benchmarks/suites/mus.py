"""Minimal unsatisfiable subsets: `cari` against `deletion`, with and without pruning."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks import dimacs
from benchmarks.cases import SATCORE, Answer, Case, Contender, Settings, published
from benchmarks.report import table
from benchmarks.rows import Row
from benchmarks.suites.cnf import pigeon_clauses, random_clauses, write_generated, write_public

FLAGS = {
    "deletion": ["deletion"],
    "cari": ["cari"],
    "cari-unpruned": ["cari", "--no-pruning"],
    "plain-deletion": ["deletion", "--no-pruning", "--no-rotation"],
}
CONTENDERS = tuple(FLAGS)
LIMIT = 8
EASY = ("add128", "bf0432-007", "dubois20", "hole7", "pret150_25", "too_large_gr_rcs_w6")


def read_subset(output: str) -> Answer:
    found = json.loads(output)
    unfinished = found["status"] == "unsat" and not found["minimal"]
    figures = {"size": len(found["clauses"]), "calls": found["stats"]["calls"]}
    return Answer("unknown" if unfinished else found["status"], figures=figures)


def extractors(formula: Path, settings: Settings) -> dict[str, Contender]:
    command = [*SATCORE, "mus", formula, "--json", "--time-limit", settings.limit, "--algorithm"]
    return {name: Contender(command + flags, read_subset) for name, flags in FLAGS.items()}


def cases(settings: Settings) -> Iterator[Case]:
    case = partial(dimacs.formula_case, settings=settings, expected="unsat", solvers=extractors)
    if settings.data:
        for source, _ in published(settings.data / "cnf"):
            if (name := source.name.split(".")[0]) in EASY:
                yield case("public", name, partial(write_public, source))
    for variables in (100, 150):
        write = partial(write_generated, partial(random_clauses, variables, 1))
        yield case("random", str(variables), write)
    yield case("pigeonhole", "6", partial(write_generated, partial(pigeon_clauses, 6)))


def report(rows: Sequence[Row], folder: Path) -> str:
    cells: dict[str, dict[str, str]] = {}
    for row in rows:
        cell = "{size:,}, {calls:,}".format_map(row.figures) if row.solved else row.verdict
        cells.setdefault(f"{row.family}/{row.instance}", {})[row.contender] = cell
    lines = [[name, *(found.get(c, "") for c in CONTENDERS)] for name, found in cells.items()]
    return table(["Clauses kept, subsets solved", *CONTENDERS], lines)
