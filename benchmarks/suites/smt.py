"""SMT-LIB problems against Z3. Times are of the whole process, start-up included."""

import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks.cases import SATCORE, Answer, Case, Contender, Settings
from benchmarks.report import charged, paired, shifted_mean
from benchmarks.rows import Row
from benchmarks.smtlib import Instance, instances

CONTENDERS = ("satcore", "z3")
LIMIT = 60


def read_verdict(output: str) -> Answer:
    return Answer(re.findall(r"(?m)^(sat|unsat|unknown)$", output)[0])


def solvers(instance: Instance, folder: Path) -> dict[str, Contender]:
    path = instance.write(folder)
    z3 = shutil.which("z3", path=Path(sys.executable).parent) or "z3"
    return {
        "satcore": Contender([*SATCORE, "smt", path], read_verdict),
        "z3": Contender([z3, path], read_verdict),
    }


def cases(settings: Settings) -> Iterator[Case]:
    for instance in instances(settings):
        logic = re.findall(r"\(set-logic (\w+)\)", instance.text())[0]
        yield Case(logic, instance.name, partial(solvers, instance), expected=instance.answer)


def report(rows: Sequence[Row], folder: Path) -> str:
    pairs = paired(rows, *CONTENDERS)
    if not pairs:
        return ""
    ours, theirs = (shifted_mean(charged(row, row.limit) for row in side) for side in zip(*pairs))
    return f"Shifted geometric mean: {ours:.2f} s against {theirs:.2f} s, or {ours / theirs:.1f}x."
