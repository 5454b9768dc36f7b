"""SMT-LIB instances for the suites: public files, or else generated ones."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks.cases import Settings, published
from satcore.files import read_text


class Instance(NamedTuple):
    name: str
    text: Callable[[], str]
    answer: str | int | None

    def write(self, folder: Path) -> Path:
        path = folder / "problem.smt2"
        path.write_text(self.text(), encoding="utf-8")
        return path


def script(logic: str, declarations: list[str], formulas: list[str]) -> str:
    assertions = [f"(assert {formula})" for formula in formulas]
    return "\n".join([f"(set-logic {logic})", *declarations, *assertions, "(check-sat)\n"])


def job_shop(size: int, horizon: int) -> str:
    chance = random.Random(size)
    tasks = [(job, machine) for job in range(size) for machine in range(size)]
    start = {task: "s_{}_{}".format(*task) for task in tasks}
    length = {task: chance.randint(1, 20) for task in tasks}

    def before(first: tuple[int, int], second: tuple[int, int]) -> str:
        return f"(>= (- {start[second]} {start[first]}) {length[first]})"

    formulas = [f"(<= 0 {start[task]} {horizon - length[task]})" for task in tasks]
    for job in range(size):
        route = [(job, machine) for machine in chance.sample(range(size), size)]
        formulas += [before(*pair) for pair in pairwise(route)]
    pairs = [(a, b) for a, b in combinations(tasks, 2) if a[1] == b[1]]
    formulas += [f"(or {before(a, b)} {before(b, a)})" for a, b in pairs]
    return script("QF_IDL", [f"(declare-const {name} Int)" for name in start.values()], formulas)


def tank(steps: int) -> str:
    """A tank that fills at most twice as fast as it must then drain cannot overflow."""
    names = [f"{kind}{step}" for kind in ("level", "wait") for step in range(steps + 1)]
    formulas = ["(= level0 0)", f"(> level{steps} 10)"]
    for step in range(steps):
        now, then, wait = f"level{step}", f"level{step + 1}", f"wait{step}"
        formulas += [
            f"(<= 0 {wait} 1)",
            f"(=> (< {now} 8) (= {then} (+ {now} (* 2 {wait}))))",
            f"(=> (>= {now} 8) (= {then} (- {now} {wait})))",
            f"(or (> {wait} 0.25) (< {now} 3))",
        ]
    return script("QF_LRA", [f"(declare-const {name} Real)" for name in names], formulas)


def instances(settings: Settings) -> Iterator[Instance]:
    if settings.data:
        for path, answer in published(settings.data / "smtlib"):
            yield Instance(path.name.partition(".smt2")[0], partial(read_text, path), answer)
        return
    for size, horizon in ((6, 80), (8, 110), (10, 150)):
        yield Instance(f"job_shop-{size}", partial(job_shop, size, horizon), None)
    for steps in (50, 200):
        yield Instance(f"tank-{steps}", partial(tank, steps), "unsat")
