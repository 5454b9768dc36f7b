"""The protocol of `fzn-cspmodel`: solutions, markers and statistics."""

import pytest

from cspmodel.cli.fzn import command
from tests.support.commands import run

X = "var 1..3: x :: output_var;\n"


@pytest.mark.parametrize(
    "items, flags, solutions, ending",
    [
        ("solve satisfy;", [], 1, ""),
        ("solve satisfy;", ["-a"], 3, "==========\n"),
        ("solve satisfy;", ["-a", "-n", 2], 2, ""),
        ("solve satisfy;", ["-n", 7, "-f", "-r", 5, "-p", 2], 3, "==========\n"),
        ("solve satisfy;", ["-i"], 1, ""),
        ("solve maximize x;", [], 1, "==========\n"),
        ("constraint int_lt(x, 1); solve satisfy;", [], 0, "=====UNSATISFIABLE=====\n"),
        ("constraint int_lt(x, 1); solve satisfy;", ["-a"], 0, "=====UNSATISFIABLE=====\n"),
        ("var int: y; constraint int_abs(y, -1); solve satisfy;", [], 0, "=====UNKNOWN=====\n"),
        ("var int: y; solve satisfy;", ["-a"], 3, ""),
        ("var int: y; solve maximize y;", [], 1, ""),
    ],
)
def test_solutions_and_the_last_marker(file, items, flags, solutions, ending):
    result = run(*flags, file(X + items, "model.fzn"), program=command)
    *printed, last = result.output.split("----------\n")
    assert (result.status, len(set(printed)), len(printed), last) == (
        0,
        solutions,
        solutions,
        ending,
    )
    assert set(printed) <= {"x = 1;\n", "x = 2;\n", "x = 3;\n"}


def test_each_printed_solution_is_better_than_the_last(file):
    path = file(
        "var 0..50: x :: output_var; solve :: warm_start([x], [7]) maximize x;", "model.fzn"
    )
    *printed, last = run("-a", path, program=command).output.split(";\n----------\n")
    values = [int(text.removeprefix("x = ")) for text in printed]
    assert (values, values[-1], last) == (sorted(set(values)), 50, "==========\n")


def test_statistics_have_the_standard_form(file):
    output = run("-s", file(X + "solve maximize x;", "model.fzn"), program=command).output
    assert "%%%mzn-stat: objective=3\n" in output and "%%%mzn-stat: solveTime=" in output
    assert output.endswith("%%%mzn-stat-end\n")
