"""A family, and the cases that put its instances to each contender."""

import importlib.util
import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.cases import CSPMODEL, ROOT, Answer, Case, Contender, Settings, require

PEERS = ROOT / "benchmarks" / "peers"
ENCODINGS = ("direct", "log", "order")
# The models that have a twin for CPMpy and for MiniZinc.
WIDELY_COMPARED = ("costas_array", "golomb_ruler", "job_shop", "latin_square", "queens")

Data = dict[str, Any]


class Instance(NamedTuple):
    name: str
    data: Data  # the model's parameters
    expected: str | int | None = None


class Family(NamedTuple):
    model: str
    instances: Callable[[Path | None], Iterable[Instance]]  # given the folder of public data
    check: Callable[[Data, Data], int | None]  # given the parameters and a solution
    goal: str = "satisfy"
    # The default selection, easiest first: instances that CP-SAT finishes in about ten seconds.
    # Where none of these names is on offer, every instance is in it.
    usual: tuple[str, ...] = ()

    @property
    def model_path(self) -> Path:
        own = ROOT / "benchmarks" / "models" / f"{self.model}.yaml"
        return own if own.exists() else ROOT / "models" / own.name


def require_different(values: Iterable[object], what: str) -> None:
    values = list(values)
    require(len(set(values)) == len(values), f"two {what} are the same")


def require_permutation(values: Iterable[int], of: range, what: str) -> None:
    require(sorted(values) == list(of), f"{what} is not a permutation")


def write_data(data: Data, folder: Path) -> Path:
    path = folder / "instance.json"
    path.write_text(json.dumps(data))
    return path


def read_minizinc(output: str) -> Answer:
    if "=====UNSATISFIABLE=====" in output:
        return Answer("unsat")
    *solutions, ending = output.split("----------")
    return Answer("optimal" if "==========" in ending else "sat", json.loads(solutions[-1]))


def through_minizinc(solver: object, model: Path, data: Path, settings: Settings) -> Contender:
    command = ["minizinc", "--solver", solver, "--output-mode", "json", "-p", settings.workers]
    command += ["--time-limit", round(1000 * settings.limit), model, data]
    return Contender(command, read_minizinc)


def contenders(
    family: Family, data: Data, settings: Settings, folder: Path
) -> dict[str, Contender]:
    path = write_data(data, folder)
    solve = [*CSPMODEL, "solve", family.model_path, "--data", path, "--json"]
    solve += ["--time-limit", settings.limit]
    ours = [*solve, "--workers", settings.workers]
    script_arguments = [family.model, path, settings.workers, settings.limit]
    offered = {
        "cspmodel": Contender(ours),
        "cp-sat": Contender([sys.executable, "-m", "benchmarks.peers.cpsat", *script_arguments]),
        "one-worker": Contender([*solve, "--workers", 1]),
        **{name: Contender([*ours, "--encoding", name], may_refuse=True) for name in ENCODINGS},
    }
    if family.model in WIDELY_COMPARED:
        offered["gecode"] = through_minizinc(
            "gecode", PEERS / f"{family.model}.mzn", path, settings
        )
        if importlib.util.find_spec("cpmpy"):
            script = [sys.executable, "-m", "benchmarks.peers.cpmpy_models", *script_arguments]
            offered["cpmpy"] = Contender(script)
    return offered


def instance_case(family: Family, instance: Instance, settings: Settings) -> Case:
    prepare = partial(contenders, family, instance.data, settings)
    check = partial(family.check, instance.data)
    return Case(family.model, instance.name, prepare, check, instance.expected, family.goal)


def family_cases(
    families: Sequence[Family], settings: Settings, chosen: slice = slice(None)
) -> Iterator[Case]:
    """Every instance. The default selection is the `chosen` part of each family's usual ones."""
    for family in families:
        instances = {instance.name: instance for instance in family.instances(settings.data)}
        usual = [name for name in family.usual if name in instances] or list(instances)
        for name, instance in instances.items():
            yield instance_case(family, instance, settings)._replace(
                extra=name not in usual[chosen]
            )


def number_rows(path: Path) -> list[list[int]]:
    """The integers of each line that is neither blank nor a # comment."""
    lines = (line.partition("#")[0].split() for line in path.read_text().splitlines())
    return [[int(word) for word in words] for words in lines if words]
