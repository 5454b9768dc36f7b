import bz2
import gzip
import io
import lzma

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from satcore.dimacs import parse_dimacs, read_dimacs, write_dimacs
from satcore.errors import InputError, LimitError
from tests.support.formulas import flat

CLEAN = "p cnf 3 2\n1 -2 0\n2 3 0\n"
UNTIDY = {
    "clauses across lines": b"p cnf 3 2\n1\n-2\n0 2\n3 0",
    "tabs and blank lines": b"\n  p\tcnf  3\t2 \n\n\t1\t-2 0\n\n2 +3 0\n\n",
    "comments": "c é\nc\np cnf 3 2\n1 -2 0 c 7 0\nc p cnf 1 1\n2 3 0\nc end".encode("cp1252"),
    "the SATLIB trailer": CLEAN.encode() + b"%\n0\n\n",
    "CRLF and Ctrl-Z": CLEAN.replace("\n", "\r\n").encode() + b"\x1a",
    "CR alone": ("c old Mac\n" + CLEAN).replace("\n", "\r").encode(),
    "a byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
}

literals = st.integers(-(10**7), 10**7).filter(bool)


@pytest.mark.parametrize("form", UNTIDY)
def test_an_untidy_file_reads_like_a_clean_one(form, tmp_path):
    path = tmp_path / "formula"
    path.write_bytes(UNTIDY[form])
    variable_count, clauses, warnings = read_dimacs(path)
    assert (variable_count, clauses.tolist(), warnings) == (3, [1, -2, 0, 2, 3, 0], ())


def test_wrong_counts_warn_and_lose_nothing():
    formula = parse_dimacs(b"p cnf 1 1\n1 5 0\n0\n")
    assert (formula.variable_count, formula.clauses.tolist()) == (5, [1, 5, 0, 0])
    assert len(formula.warnings) == 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "header"),
        ("c\n1 2 0\n", 2, "header"),
        ("p wcnf 2 1 9\n", 1, "header"),
        ("p cnf 2 1 9\n1 0\n", 1, "header"),
        ("p cnf 2 1\n1 x 0\n", 2, "not 'x'"),
        ("p cnf 2 1\n1-2 0\n", 2, "not '1-2'"),
        ("p cnf 2 1\n1.5 0\n", 2, "not '1.5'"),
        ("p cnf 2 1\n1 -0 0\n", 2, "not '-0'"),
        ("p cnf 2 2\n1 0\n-1 2\n\n", 3, "cut off"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", 3, "second header"),
        ("p cnf 1 2\n1 0\n%\n-1 0\n", 3, "more follows"),
    ],
)
def test_bad_text_is_refused_with_its_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_dimacs(text.encode())
    assert caught.value.location.line == line


@pytest.mark.parametrize("text", ["p cnf 2000000000 0\n", f"p cnf 1 1\n-{10**30} 0\n"])
def test_huge_numbers_are_refused(text):
    with pytest.raises(LimitError, match="--max-variables"):
        parse_dimacs(text.encode())


@given(st.text("0123456789-+ \t\r\ncp%x", max_size=30).map(str.encode) | st.binary(max_size=30))
def test_any_text_is_read_or_refused(text):
    try:
        formula = parse_dimacs(b"p cnf 1 1\n" + text)
    except InputError as error:
        assert error.location.file == "<text>"
    else:
        assert np.abs(formula.clauses).max(initial=0) <= formula.variable_count


@given(st.lists(st.lists(literals, max_size=4), max_size=6), st.text())
def test_what_is_written_reads_back(clauses, comment):
    stream = io.BytesIO()
    write_dimacs(stream, 10**7, [flat(clauses[:2]), flat(clauses[2:])], [comment])
    lines = stream.getvalue().decode().splitlines()
    assert lines[2:] == [" ".join(map(str, [*clause, 0])) for clause in clauses]
    formula = parse_dimacs(stream.getvalue())
    assert (formula.clauses.tolist(), formula.warnings) == (flat(clauses).tolist(), ())


def test_a_model_must_satisfy_every_clause():
    formula = parse_dimacs(CLEAN.encode())
    assert formula.is_satisfied_by(np.array([0, 1, 1, -1], np.int8))
    assert not formula.is_satisfied_by(np.array([0, 1, -1, -1], np.int8))
