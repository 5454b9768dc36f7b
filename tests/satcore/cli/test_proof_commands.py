import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from satcore.dimacs import read_dimacs
from satcore.mus.selectors import SelectorOracle
from satcore.textbook import ALGORITHMS, HEURISTICS
from tests.support.commands import run_satcore
from tests.support.formulas import flat, pigeonhole

FORMULAS = {
    "holes.cnf": pigeonhole(4, 3),
    "padded.cnf": [[5, 6], [1, 2], [-1], [3, -2, 4], [-2]],
    "sat.cnf": [[1, 2], [-1, 2], [-2, 3]],
    "hard.cnf": pigeonhole(13, 12),
}


@pytest.fixture
def satcore(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, clauses in FORMULAS.items():
        words = flat(clauses)
        text = " ".join(map(str, words)).replace(" 0 ", " 0\n")
        Path(name).write_text(f"p cnf {abs(words).max()} {len(clauses)}\n{text}\n")

    def run(line, status):
        done = run_satcore(*line.split())
        assert done.status == status
        return done.output + done.errors

    return run


@pytest.mark.parametrize("search", ["", "--workers 2", "--algorithm dpll", "--heuristic vmtf"])
@pytest.mark.parametrize(
    ("flag", "kind"), [("", "DRAT"), ("--binary", "binary DRAT"), ("--lrat", "LRAT")]
)
def test_written_proofs_are_verified(satcore, search, flag, kind):
    satcore(f"holes.cnf proof {flag} {search}", 20)
    assert satcore("check holes.cnf proof", 0) == f"c the proof is {kind}\ns VERIFIED\n"
    assert "s NOT VERIFIED" in satcore("check sat.cnf proof", 3)


def test_a_bad_step_is_shown(satcore):
    Path("proof").write_text("1 2 3 4 0\n1 0\n0\n")
    assert satcore("check hard.cnf proof", 3).startswith("c proof:1: step 1: the clause follows")


@pytest.mark.parametrize(
    "line",
    [
        "holes.cnf sat.cnf",
        "holes.cnf --graph ./holes.cnf",
        "holes.cnf out --graph out",
        "holes.cnf missing/proof",
        "holes.cnf --lrat",
        "holes.cnf out --lrat --binary",
        "holes.cnf --refutation",
        "holes.cnf --decide 1,x",
        "holes.cnf --decide 99",
        "holes.cnf --algorithm walksat --trace",
        "holes.cnf --algorithm dpll --workers 2",
        "check holes.cnf missing",
        "check holes.cnf sat.cnf",
        "mus holes.cnf -o holes.cnf",
    ],
)
def test_bad_usage_is_refused_and_changes_no_file(satcore, line):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    satcore(line, 2)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize(
    "flags", [f"--algorithm {a}" for a in ALGORITHMS] + [f"--heuristic {h}" for h in HEURISTICS]
)
def test_every_textbook_choice_gives_a_model(satcore, flags):
    assert satcore(f"sat.cnf -q {flags}", 10).endswith(" 2 3 0\n")


def test_a_trace_tells_the_search(satcore):
    assert satcore("sat.cnf -qn --trace --decide -2", 10).splitlines()[:5] == [
        "c @1 decide -2",
        "c @1 propagate -1 by (-1 2)",
        "c @1 conflict 1 in (1 2)",
        "c @1 learn (2)",
        "c @1 back to level 0",
    ]


@pytest.mark.parametrize(
    ("line", "status", "label"),
    [
        ("holes.cnf", 20, "first UIP"),
        ("holes.cnf --conflict 2 --algorithm dpll", 20, "first UIP"),
        ("holes.cnf --refutation", 20, "#1: "),
        ("mus padded.cnf", 0, "#5: -2"),
    ],
)
def test_graphs_are_dot(satcore, line, status, label):
    satcore(f"{line} --graph g.dot", status)
    assert label in Path("g.dot").read_text()
    if shutil.which("dot"):
        subprocess.run(["dot", "-Tcanon", "g.dot"], check=True, capture_output=True)


@pytest.mark.parametrize("flag", ["--conflict 9", "--refutation"])
def test_with_nothing_to_draw_there_is_a_warning(satcore, flag):
    assert "no graph is written" in satcore(f"sat.cnf --graph g.dot {flag}", 10)
    assert not Path("g.dot").exists()


@pytest.mark.parametrize("flags", ["", "--algorithm cari", "--algorithm deletion --no-pruning"])
def test_a_subset_is_numbered_from_1_and_written_as_dimacs(satcore, flags):
    answer = json.loads(satcore(f"mus padded.cnf --json -o core.cnf {flags}", 0))
    assert (answer["clauses"], answer["minimal"]) == ([2, 3, 5], True)
    assert read_dimacs("core.cnf").clauses.tolist() == [1, 2, 0, -1, 0, -2, 0]
    assert satcore(f"mus padded.cnf {flags}", 0).endswith("s UNSATISFIABLE\nv 2 3 5 0\n")


def test_there_is_no_subset_without_a_refutation(satcore):
    assert satcore("mus sat.cnf", 0) == "s SATISFIABLE\n"
    assert json.loads(satcore("mus hard.cnf --json --time-limit 0", 4))["status"] == "unknown"


def test_ctrl_c_gives_the_subset_so_far(satcore, monkeypatch):
    monkeypatch.setattr(SelectorOracle, "drop", lambda *_: os.kill(os.getpid(), signal.SIGINT))
    answer = json.loads(satcore("mus holes.cnf --algorithm deletion --json", 130))
    assert (len(answer["clauses"]), answer["minimal"]) == (22, False)
