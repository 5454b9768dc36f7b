"""The benchmark must not take a wrong answer for a fast one."""

import json

import pytest

from benchmarks.cases import Contender, Settings, WrongAnswer
from benchmarks.dimacs import check_model, formula_text
from benchmarks.families import sums
from benchmarks.families.family import instance_case
from benchmarks.measure import Run
from benchmarks.report import mean_ratio
from benchmarks.rows import Row
from benchmarks.verdicts import cross_check, judge

RULER = instance_case(sums.GOLOMB_RULER, sums.ruler(7), Settings())
SHORTEST, LONGER = [0, 1, 4, 10, 18, 23, 25], [0, 1, 3, 7, 12, 20, 30]


def judged(status, marks, seconds=1, case=RULER):
    output = json.dumps({"status": status, "solution": {"mark": marks}})
    row = Row("ruler", "7", "solver", 1, 10, "", seconds, 0)
    return judge(row, case, Contender([]), Run(seconds, 0, 0, output, ""))


@pytest.mark.parametrize(
    ("status", "marks", "seconds", "verdict"),
    [
        ("optimal", SHORTEST, 1, "solved"),
        ("optimal", SHORTEST, 11, "timeout"),
        ("sat", SHORTEST, 10, "timeout"),
        ("optimal", LONGER, 1, "wrong"),
        ("optimal", [0, 1, 2, 10, 18, 23, 25], 1, "wrong"),
        ("unsat", None, 1, "wrong"),
        ("unknown", None, 1, "error"),
    ],
)
def test_only_a_right_and_proved_answer_in_time_counts(status, marks, seconds, verdict):
    assert judged(status, marks, seconds).verdict == verdict


def test_an_unpublished_optimum_falls_to_a_better_solution():
    case = RULER._replace(expected=None)
    claim, better = judged("optimal", LONGER, case=case), judged("sat", SHORTEST, case=case)
    assert claim.solved and cross_check(case, claim, [better]).verdict == "wrong"


def test_a_timeout_counts_as_twice_the_limit():
    assert mean_ratio(
        [(judged("sat", LONGER, 10), judged("optimal", SHORTEST, 4))]
    ) == pytest.approx(5)


def test_a_model_must_satisfy_every_clause(tmp_path):
    path = tmp_path / "formula.cnf"
    path.write_bytes(formula_text([[1, 2], [-1, 2]]))
    check_model(path, [1, 2])
    with pytest.raises(WrongAnswer):
        check_model(path, [1, -2])
