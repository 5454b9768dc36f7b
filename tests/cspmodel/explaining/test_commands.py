import pytest

from tests.support.commands import MODELS, run
from tests.support.models import load_text

SUDOKU = MODELS / "sudoku.yaml"
PUZZLE = load_text(SUDOKU.read_text(encoding="utf-8")).params["puzzle"]
TWO_THREES = ("-p", f"puzzle=3{PUZZLE[1:]}")


def test_a_repeated_clue_is_two_clues_and_a_row():
    answer = run("explain", SUDOKU, *TWO_THREES, "--json").json
    assert (answer["status"], answer["minimal"]) == ("unsat", True)
    assert [c["name"] for c in answer["conflict"]] == ["row 0", "clue 0,0", "clue 0,3"]
    row = answer["conflict"][0]
    assert row["text"] in SUDOKU.read_text(encoding="utf-8").splitlines()[row["line"] - 1]
    assert row["loop"] == {"r": 0} and answer["domains"]["grid[0,0]"] == [[1, 9]]
    assert [c["name"] for c in answer["repair"]["drop"]] == ["clue 0,0"]
    assert answer["repair"]["solution"] == run("solve", SUDOKU, "--json").json["solution"]


def test_the_clues_of_a_conflict_are_marked_on_the_grid():
    done = run("explain", SUDOKU, *TWO_THREES, "--no-repair")
    assert done.status == 0 and "│ [3]  ·   ·  │ [3]  5   ·  │" in done.output
    assert "drop" not in done.output


def test_further_conflicts_and_repairs_are_listed():
    answer = run(
        "explain", MODELS / "graph_colouring.yaml", "-p", "colours=2", "-n", 3, "--json"
    ).json
    assert len(answer["conflicts"]) == len(answer["repairs"]) == 3 and not answer["complete"]
    assert all(len(each["conflict"]) % 2 for each in answer["conflicts"])


def test_why_reads_symbols_and_parameters():
    claim = "all(shift[nurse, 'Mon'] == off for nurse in nurses)"
    assert (
        "holds in no solution"
        in run("explain", MODELS / "nurse_roster.yaml", "--why", claim).output
    )


def test_hints_walk_to_the_solution():
    answer = run("hint", SUDOKU, "--all", "--json").json
    assert len(answer["hints"]) == PUZZLE.count(".") and answer["complete"]
    assert answer["solution"] == run("solve", SUDOKU, "--json").json["solution"]


def test_a_hint_starts_from_the_known_values(tmp_path):
    first = run("hint", SUDOKU, "--json").json["hints"][0]
    known = tmp_path / "known.yaml"
    known.write_text(f"'{first['variable']}': {first['value']}")
    second = run("hint", SUDOKU, "--known", known, "--json").json["hints"][0]
    assert second["variable"] != first["variable"]
    known.write_text(f"'{first['variable']}': {first['value'] + 1}")
    assert run("hint", SUDOKU, "--known", known).status == 3


def test_complete_propagation_solves_a_sudoku():
    domains = run("propagate", SUDOKU, "--complete", "--json").json["domains"]
    assert {len(parts) + parts[0][1] - parts[0][0] for parts in domains.values()} == {1}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--why", "gird[0, 0] == 1"], "did you mean 'grid'"),
        (["--why", "grid[0, 0] = 1"], "=="),
        (["--why", "grid[0, 0]"], "why:1"),
        (["--keep", "rwo 1"], "did you mean 'row 1'"),
        (["--cost", "row 1"], "NAME=COST"),
        (["--cost", "row 1=0"], "range"),
        (["--all", "-n", "2"], "choose one"),
    ],
)
def test_bad_questions_are_refused(flags, cause):
    done = run("explain", SUDOKU, *flags)
    assert done.status == 2 and cause in done.errors
