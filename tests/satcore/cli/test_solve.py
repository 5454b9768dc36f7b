import io

import click
import pytest

from satcore.cli.running import exit_status
from satcore.dimacs import write_dimacs
from tests.support.commands import run_satcore
from tests.support.formulas import flat, pigeonhole


@pytest.fixture
def satcore(tmp_path):
    def run(clauses, *flags, variables=200):
        with open(tmp_path / "f.cnf", "wb") as stream:
            write_dimacs(stream, variables, [flat(clauses)])
        return run_satcore(tmp_path / "f.cnf", *flags)

    return run


def test_a_model_gives_every_declared_variable_a_value(satcore):
    answer = satcore([[1], [-1, -2]], "-q", variables=3)
    assert answer[:2] == (10, "s SATISFIABLE\nv 1 -2 -3 0\n")


@pytest.mark.parametrize(
    ("clauses", "flags", "status", "verdict"),
    [
        ([], [], 10, "SATISFIABLE"),
        ([[]], [], 20, "UNSATISFIABLE"),
        (pigeonhole(6, 5), ["--workers", "3", "--set", "mode=2"], 20, "UNSATISFIABLE"),
        (pigeonhole(14, 13), ["--time-limit", "0.05"], 0, "UNKNOWN"),
        (pigeonhole(14, 13), ["--time-limit", "0"], 0, "UNKNOWN"),
    ],
)
def test_the_status_follows_the_competition(satcore, clauses, flags, status, verdict):
    found, output, _ = satcore(clauses, "-n", *flags)
    lines = [line for line in output.splitlines() if not line.startswith("c ")]
    assert (found, lines) == (status, [f"s {verdict}"])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--set", "mode=7"], "from 0 to 2"),
        (["--set", "mode"], "NAME=INTEGER"),
        (["--time-limit", "nan"], "seconds"),
        (["--max-variables", "5"], "f.cnf:1:7"),
    ],
)
def test_bad_usage_exits_with_2(satcore, flags, cause):
    status, output, errors = satcore([[1]], "-q", *flags)
    assert (status, output) == (2, "")
    assert cause in errors


def test_wide_gaps_between_variables_change_neither_model_nor_proof(satcore, tmp_path):
    status, output, _ = satcore([[900], [-900, -7], [7, 30]], "-q", variables=900)
    true = [word for word in output.split()[2:] if word.isdigit()]
    assert (status, true) == (10, ["30", "900", "0"])
    spread = [[literal * 400_000 for literal in clause] for clause in pigeonhole(5, 4)]
    proof = str(tmp_path / "proof")
    assert satcore(spread, proof, variables=8_000_000)[0] == 20
    assert run_satcore("check", tmp_path / "f.cnf", proof).status == 0


def test_standard_input_is_read_without_a_file(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"p cnf 1 1\n1 0 -1 0\n")))
    done = run_satcore()
    assert done.status == 20
    assert "warning: <stdin>: the header declares 1 clauses" in done.errors


@pytest.mark.parametrize(
    ("error", "status"),
    [(KeyboardInterrupt, 130), (BrokenPipeError, 141), (OSError, 2), (KeyError, 1)],
)
def test_each_way_of_failing_has_its_status(error, status):
    def fail():
        raise error

    assert exit_status(click.Command("fail", callback=fail), []) == status
