"""The SAT core against Kissat, on the formulas that `cspmodel compile` gives for the gallery."""

import re
import subprocess
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import dimacs
from benchmarks.cases import CSPMODEL, ROOT, START_UP, Case, Settings
from benchmarks.families import assignments, designs, grids, permutations, schedules, sums
from benchmarks.families.family import Family, Instance, write_data
from benchmarks.rows import Row

CONTENDERS = ("satcore", "kissat")
WANTED_SECONDS = (3, 60)


class Formula(NamedTuple):
    family: Family
    instance: Instance
    encoding: str
    bound: int | None = None  # stands in for the objective


# Sized on Kissat's times alone. Each bound is just out of reach, so that the formula is hard.
FORMULAS = [
    Formula(grids.LATIN_SQUARE, grids.square_with_holes(33, 12, 1), "direct"),
    Formula(grids.LATIN_SQUARE, grids.square_with_holes(35, 13, 1), "direct"),
    Formula(grids.SUDOKU, grids.random_sudoku(6, 48, 1), "direct"),
    Formula(assignments.GRAPH_COLOURING, assignments.random_graph(130, 14, 2), "direct", 5),
    Formula(assignments.GRAPH_COLOURING, assignments.random_graph(125, 15, 1), "log", 5),
    Formula(assignments.RANDOM_TABLES, assignments.random_tables(28, 14, 250, 74, 1), "direct"),
    Formula(designs.BLOCK_DESIGN, designs.design(27, 3, 1), "auto"),
    Formula(permutations.COSTAS_ARRAY, permutations.of_size(15), "auto"),
    Formula(permutations.LANGFORD, permutations.langford(10), "log"),
    Formula(permutations.QUEENS, permutations.of_size(50), "log"),
    Formula(sums.GOLOMB_RULER, sums.ruler(8), "log", 33),
    Formula(sums.GOLOMB_RULER, sums.ruler(9), "order", 43),
    Formula(sums.MAGIC_SQUARE, permutations.of_size(7), "log"),
    Formula(sums.MAGIC_SQUARE, permutations.of_size(7), "order"),
    Formula(sums.TRAVELLING_SALESMAN, sums.random_tour(15, 1), "auto", 3735),
    Formula(schedules.JOB_SHOP, schedules.random_job_shop(10, 10, 1), "log", 776),
    Formula(schedules.JOB_SHOP, schedules.random_job_shop(12, 12, 1), "log", 910),
    Formula(schedules.JOB_SHOP, schedules.random_job_shop(12, 12, 1), "order", 910),
    Formula(schedules.OPEN_SHOP, schedules.random_open_shop(6, 1), "log", 1059),
    Formula(schedules.OPEN_SHOP, schedules.random_open_shop(6, 1), "order", 1059),
]


def decision_model(formula: Formula, folder: Path) -> Path:
    """The family's model, with a bound in place of its objective."""
    if formula.bound is None:
        return formula.family.model_path
    relation = "<=" if formula.family.goal == "minimize" else ">="
    text = formula.family.model_path.read_text(encoding="utf-8")
    # In each of these models the objective is one line, straight after the constraints.
    text = re.sub(r"(?m)^m(?:ini|axi)mize: (.*)", rf"  - (\1) {relation} {formula.bound}", text)
    path = folder / "model.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def write_formula(formula: Formula, path: Path) -> None:
    data = write_data(formula.instance.data, path.parent)
    command = [*CSPMODEL, "compile", decision_model(formula, path.parent), "--data", data]
    command += ["--encoding", formula.encoding, "-o", path]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True)


def cases(settings: Settings) -> Iterator[Case]:
    yield dimacs.start_up_case(settings)
    for formula in FORMULAS:
        name = f"{formula.instance.name}-{formula.encoding}"
        name += "" if formula.bound is None else f"-{formula.bound}"
        write = partial(write_formula, formula)
        yield dimacs.formula_case(formula.family.model, name, write, settings)


def report(rows: Sequence[Row], folder: Path) -> str:
    low, high = WANTED_SECONDS
    peer = [row for row in rows if row.contender == "kissat" and row.family != START_UP]
    within = sum(row.solved and low <= row.seconds <= high for row in peer)
    plot = dimacs.cactus_plot(rows, folder / "encoded_cnf.png")
    return f"Kissat takes {low} to {high} s on {within} of the {len(peer)} formulas.\n\n{plot}"
