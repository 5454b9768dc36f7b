"""Cores over the clauses of SMT-LIB problems, by each algorithm. Z3 confirms every core."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from benchmarks.cases import SATCORE, Answer, Case, Contender, Settings, require
from benchmarks.report import paired, table
from benchmarks.rows import Row
from benchmarks.smtlib import Instance, instances

FLAGS = {
    "cari": ["--algorithm", "cari"],
    "plain-deletion": ["--algorithm", "deletion", "--no-pruning"],
    "deletion": ["--algorithm", "deletion"],
    "lemma-lifting": ["--algorithm", "lemma-lifting"],
}
CONTENDERS = tuple(FLAGS)
CHOSEN = "windowreal|lpsat|gasburner|pursuit|bad_echos|sc_init|tank"
LONG = ("lpsat-goal-9", "tank-200")


def read_core(core: Path, output: str) -> Answer:
    """To the runner, a core is a solution that has to pass its check."""
    found = json.loads(output)
    figures = found["stats"] | {"size": len(found["clauses"])}
    return Answer("sat", (core.read_text(encoding="utf-8"), found["minimal"]), figures=figures)


def check_core(solution: tuple[str, bool]) -> None:
    import z3

    text, minimal = solution
    solver, switches = z3.SimpleSolver(), []
    for clause in z3.parse_smt2_string(text):
        switches.append(z3.FreshBool())
        solver.add(z3.Implies(switches[-1], clause))
    require(solver.check(switches) == z3.unsat, "the core has a model")
    while minimal and switches:
        switch = switches.pop()
        require(solver.check(switches) == z3.sat, "the core is not minimal")
        solver.add(switch)


def algorithms(instance: Instance, folder: Path) -> dict[str, Contender]:
    core = folder / "core.smt2"
    command = [*SATCORE, "mus", instance.write(folder), "--clauses", "--json", "-o", core]
    read = partial(read_core, core)
    return {name: Contender([*command, *flags], read) for name, flags in FLAGS.items()}


def cases(settings: Settings) -> Iterator[Case]:
    for instance in instances(settings):
        if re.match(CHOSEN, instance.name):
            prepare = partial(algorithms, instance)
            is_long = instance.name in LONG
            yield Case("cores", instance.name, prepare, check_core, repeats=3, extra=is_long)


def report(rows: Sequence[Row], folder: Path) -> str:
    solved = [row for row in rows if row.solved]
    totals = {row.instance: row.figures["total"] for row in solved}
    cells = {
        (row.instance, row.contender): "{size} in {solve_seconds:.2f} s".format_map(row.figures)
        for row in solved
    }
    lines = [
        [name, total, *(cells.get((name, contender), "") for contender in CONTENDERS)]
        for name, total in totals.items()
    ]
    text = table(["Core size, and time after reading", "Clauses", *CONTENDERS], lines)
    speedups = [
        plain.figures["solve_seconds"] / cari.figures["solve_seconds"]
        for cari, plain in paired(solved, "cari", "plain-deletion")
    ]
    if speedups:
        text += (
            f"\nAfter reading, cari is {geometric_mean(speedups):.2f}x as fast as plain deletion."
        )
    return text
