"""The SAT core against MiniSat and CaDiCaL."""

import lzma
import random
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path

from benchmarks import dimacs
from benchmarks.cases import Case, Settings, published
from benchmarks.rows import Row

CONTENDERS = ("satcore", "minisat", "cadical")

Clauses = list[list[int]]


def random_clauses(variables: int, seed: int) -> Clauses:
    """Random 3-SAT at the ratio where it is hardest."""
    chance = random.Random(seed)
    return [
        [chance.choice((v, -v)) for v in chance.sample(range(1, variables + 1), 3)]
        for _ in range(round(4.26 * variables))
    ]


def pigeon_clauses(holes: int) -> Clauses:
    places = [[pigeon * holes + k + 1 for k in range(holes)] for pigeon in range(holes + 1)]
    return places + [[-a, -b] for hole in zip(*places) for a, b in combinations(hole, 2)]


def write_generated(make: Callable[[], Clauses], path: Path) -> None:
    path.write_bytes(dimacs.formula_text(make()))


def write_public(source: Path, path: Path) -> None:
    """Every solver gets the same unpacked text, less the "%" trailer that some cannot read."""
    text = lzma.decompress(source.read_bytes()) if source.suffix == ".xz" else source.read_bytes()
    path.write_bytes(re.split(rb"(?m)^%", text)[0])


def cases(settings: Settings) -> Iterator[Case]:
    yield dimacs.start_up_case(settings)
    if settings.data:
        # The default selection is every third formula, in the order of their names.
        for place, (source, answer) in enumerate(published(settings.data / "cnf")):
            name = source.name.removesuffix(".xz").removesuffix(".cnf")
            write = partial(write_public, source)
            case = dimacs.formula_case(str(answer), name, write, settings, answer)
            yield case._replace(extra=place % 3 > 0)
        return
    for variables in (200, 225, 250):
        for seed in (1, 2):
            write = partial(write_generated, partial(random_clauses, variables, seed))
            yield dimacs.formula_case("random", f"{variables}-{seed}", write, settings)
    for holes in (8, 9):
        write = partial(write_generated, partial(pigeon_clauses, holes))
        yield dimacs.formula_case("pigeonhole", str(holes), write, settings, "unsat")


def report(rows: Sequence[Row], folder: Path) -> str:
    return f"{dimacs.memory_table(rows, 'cadical')}\n{dimacs.cactus_plot(rows, folder / 'cnf.png')}"
