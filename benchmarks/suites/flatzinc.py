"""MiniZinc models against Gecode, against the same models in YAML, and the speed of reading.

`minizinc` is the whole tool chain with our solver, and `flatzinc` is our part of it alone.
"""

import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks.cases import CSPMODEL, ROOT, Answer, Case, Contender, Settings
from benchmarks.families import assignments, grids, permutations, schedules, sums
from benchmarks.families.family import (
    PEERS,
    Data,
    Family,
    contenders,
    family_cases,
    through_minizinc,
    write_data,
)
from benchmarks.report import paired, ratio_table
from benchmarks.rows import Row

CONTENDERS = ("minizinc", "gecode", "flatzinc", "yaml", "reading", "writing")
FAMILIES = (
    permutations.QUEENS,
    permutations.COSTAS_ARRAY,
    permutations.LANGFORD,
    grids.LATIN_SQUARE,
    sums.GOLOMB_RULER,
    assignments.GRAPH_COLOURING,
    schedules.JOB_SHOP,
    schedules.OPEN_SHOP,
)
_READ = "import sys; from cspmodel.cli.flatzinc_job import FlatZincJob as J; J(sys.argv[1]).model"


def install(folder: Path) -> Path:
    command = [*CSPMODEL, "minizinc", "install", "--directory", str(folder)]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    return folder / "cspmodel.msc"


def flattening(solver: Path, output: Path, *sources: Path) -> list[str]:
    words = ["minizinc", "-c", "--no-output-ozn", "--solver", solver, "--fzn", output, *sources]
    return list(map(str, words))


def solvers(family: Family, data: Data, settings: Settings, folder: Path) -> dict[str, Contender]:
    solver, flat = install(folder), folder / "model.fzn"
    sources = PEERS / f"{family.model}.mzn", write_data(data, folder)
    subprocess.run(flattening(solver, flat, *sources), check=True, capture_output=True)
    flags = ["--json", "--workers", settings.workers, "--time-limit", settings.limit]
    return {
        "minizinc": through_minizinc(solver, *sources, settings),
        "gecode": through_minizinc("gecode", *sources, settings),
        "flatzinc": Contender([*CSPMODEL, "solve", flat, *flags]),
        "yaml": contenders(family, data, settings, folder)["cspmodel"],
    }


def reader_and_writer(folder: Path) -> dict[str, Contender]:
    flat = folder / "model.fzn"
    write = flattening(install(folder), flat, PEERS / "disjunctions.mzn")
    subprocess.run(write, check=True)
    read = [sys.executable, "-c", f"{_READ}; print('read')", flat]
    return {
        "reading": Contender(read, lambda output: Answer("sat" if output else "unknown")),
        "writing": Contender(write, lambda _: Answer("sat")),
    }


def cases(settings: Settings) -> Iterator[Case]:
    if not shutil.which("minizinc"):
        return
    for family in FAMILIES:
        instances = family.instances(settings.data)
        for instance, case in zip(instances, family_cases([family], settings, slice(-2, None))):
            yield case._replace(prepare=partial(solvers, family, instance.data, settings))
    yield Case("large file", "disjunctions", reader_and_writer)


def report(rows: Sequence[Row], folder: Path) -> str:
    comparisons = [("flatzinc", "yaml"), ("reading", "writing")]
    tables = [(a, b, pairs) for a, b in comparisons if (pairs := paired(rows, a, b))]
    return "\n".join(f"### {a} against {b}\n\n{ratio_table(pairs)}" for a, b, pairs in tables)
