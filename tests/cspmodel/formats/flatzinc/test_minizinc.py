"""The real MiniZinc, with our library and solver, against Gecode on the standard decompositions."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from cspmodel.formats.flatzinc import passed_through
from tests.support.commands import run

pytestmark = pytest.mark.skipif(not shutil.which("minizinc"), reason="MiniZinc is not installed")

MODELS = sorted((Path(__file__).parent / "models").glob("*.mzn"))
OPTIMISING = [path for path in MODELS if "solve satisfy" not in path.read_text()]
GECODE = ("--solver", "gecode", "-G", "std")
OURS = ("--solver", "cspmodel")


@pytest.fixture(scope="module")
def minizinc(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solvers")
    assert run("minizinc", "install", "--directory", folder).status == 0

    def call(*arguments):
        command = ["minizinc", *map(str, arguments)]
        environment = os.environ | {"MZN_SOLVER_PATH": str(folder)}
        return subprocess.run(command, capture_output=True, text=True, env=environment, timeout=300)

    return call


def solve(minizinc, *arguments):
    """The solutions as printed, repeats included, and the last marker."""
    done = minizinc("--output-mode", "json", "--output-objective", "--non-unique", *arguments)
    assert done.returncode == 0, done.stderr
    *solutions, marker = done.stdout.split("----------\n")
    return list(map(json.loads, solutions)), marker.strip()


@pytest.mark.parametrize("path", sorted({*MODELS} - {*OPTIMISING}), ids=lambda path: path.stem)
def test_solutions_are_those_of_gecode(minizinc, path):
    ours, marker = solve(minizinc, *OURS, "-a", path)
    theirs, their_marker = solve(minizinc, *GECODE, "-a", path)
    assert sorted(map(json.dumps, ours)) == sorted(set(map(json.dumps, theirs)))
    assert marker == their_marker


@pytest.mark.parametrize("path", OPTIMISING, ids=lambda path: path.stem)
def test_optimum_is_that_of_gecode(minizinc, path):
    ours, marker = solve(minizinc, *OURS, "-i", "-f", "-r", 3, "-p", 2, "-t", 60_000, path)
    theirs, _ = solve(minizinc, *GECODE, path)
    assert (ours[-1]["_objective"], marker) == (theirs[-1]["_objective"], "==========")


def test_every_global_constraint_is_passed_through_in_some_model(minizinc):
    compile_only = ("-c", "--output-fzn-to-stdout", "--no-output-ozn")
    text = "".join(minizinc(*OURS, *compile_only, path).stdout for path in MODELS)
    used = re.findall(r"^constraint (cspmodel_\w+?)(?:_reif)?\(", text, re.MULTILINE)
    assert set(used) == set(passed_through.BUILTINS)


def test_constraints_that_the_standard_library_cannot_reify_can_be_negated(minizinc, tmp_path):
    path = tmp_path / "negated.mzn"
    path.write_text("""
        include "globals.mzn";
        array[1..3] of var 1..3: x;
        constraint not circuit(x) /\\ not regular(x, 1, 3, [|1, 1, 0|], 1, {1});
        constraint not table(x, [|3, 3, 3|]) /\\ (subcircuit(x) \\/ value_precede(2, 3, x));
        solve satisfy;""")
    found = {"".join(map(str, each["x"])) for each in solve(minizinc, *OURS, "-a", path)[0]}
    assert found == {"123", "132", "213", "223", "232", "233", "321"}


def test_floats_are_refused(minizinc, tmp_path):
    path = tmp_path / "real.mzn"
    path.write_text("var 0.0..1.0: x; solve maximize x;")
    done = minizinc(*OURS, path)
    assert "floats are not supported" in done.stderr and "=====ERROR=====" in done.stdout
