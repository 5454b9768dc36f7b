"""Reading and writing DIMACS CNF. Clauses are one int32 array, in which each ends with 0."""

import re
from collections.abc import Iterable
from typing import BinaryIO, NamedTuple

import numpy as np

from satcore.boundary import Numbers, Values
from satcore.clock import Deadline
from satcore.errors import InputError, LimitError, Location, printable
from satcore.files import FilePath, decode_text, display_name, marked_encoding, read_bytes
from satcore.numerals import Scanner, first_false_clause, scan, write_numbers

MAX_VARIABLES = 10_000_000
_BYTES_AT_A_TIME = 1 << 24
_HEADER = re.compile(rb"(?i)p[ \t]+cnf[ \t]+(\d{1,30})[ \t]+(\d{1,30})[ \t]*(?=[\r\nc]|\Z)")
_WORD = re.compile(rb"\S{1,40}")


class Formula(NamedTuple):
    variable_count: int
    clauses: Numbers
    warnings: tuple[str, ...] = ()

    @property
    def clause_count(self) -> int:
        return len(self.clauses) - int(np.count_nonzero(self.clauses))

    def is_satisfied_by(self, values: Values) -> bool:
        """`values` holds 1 or -1 at the index of each variable."""
        return first_false_clause(self.clauses, len(self.clauses), values, len(values)) < 0


def read_dimacs(
    path: FilePath, deadline: Deadline | None = None, max_variables: int = MAX_VARIABLES
) -> Formula:
    """Read a file, packed or not, or standard input for "-"."""
    return parse_dimacs(read_bytes(path), display_name(path), deadline, max_variables)


def parse_dimacs(
    data: bytes,
    name: str = "<text>",
    deadline: Deadline | None = None,
    max_variables: int = MAX_VARIABLES,
) -> Formula:
    if marked_encoding(data):
        data = decode_text(data, name).encode()
    reader = _Reader(data, name, deadline or Deadline(), max_variables)
    declared = reader.read_header()
    clauses = reader.read_clauses()
    formula = Formula(max(declared[0], reader.scanner.largest), clauses)
    found = formula.variable_count, formula.clause_count
    warnings = tuple(
        f"{name}: the header declares {said:,} {what}, but there are {real:,}"
        for said, real, what in zip(declared, found, ("variables", "clauses"))
        if said != real
    )
    return formula._replace(warnings=warnings)


def write_dimacs(
    stream: BinaryIO, variable_count: int, blocks: Iterable[Numbers], comments: Iterable[str] = ()
) -> None:
    """Write one comment a line, the header, and the clauses of all the blocks."""
    blocks = list(blocks)
    clause_count = sum(Formula(variable_count, block).clause_count for block in blocks)
    stream.writelines(f"c {printable(comment)}\n".encode() for comment in comments)
    stream.write(f"p cnf {variable_count} {clause_count}\n".encode())
    for block in blocks:
        write_numbers(stream, block)


class _Reader:
    """The jitted scanner takes comments and literals, and stops at anything else."""

    def __init__(self, data: bytes, name: str, deadline: Deadline, max_variables: int) -> None:
        self.data, self.name, self.deadline = data, name, deadline
        self.max_variables = max_variables
        self.scanner = Scanner(text=np.frombuffer(data, np.uint8), size=len(data), limit=-1)
        # Pages that are never written take no memory.
        self.scanner.grow("numbers", len(data) // 2 + 1)

    def read_header(self) -> tuple[int, int]:
        position = self._scan()
        header = _HEADER.match(self.data, position)
        if header is None:
            cause = "expected the DIMACS header 'p cnf VARIABLES CLAUSES'"
            raise InputError(cause, self._place(position))
        if int(header[1]) > self.max_variables:
            raise self._too_many(header.start(1))
        self.scanner.position, self.scanner.limit = header.end(), self.max_variables
        return int(header[1]), int(header[2])

    def read_clauses(self) -> Numbers:
        position = self._scan()
        if word := _WORD.match(self.data, position):
            self._check_ending(word[0], position)
        clauses = np.asarray(self.scanner.numbers[: self.scanner.count])
        if len(clauses) and clauses[-1]:
            cause = "the last clause does not end with 0; is the file cut off?"
            raise InputError(cause, self._place(self.scanner.last_number))
        return clauses

    def _check_ending(self, word: bytes, position: int) -> None:
        """Only SATLIB's trailer, or the end-of-file mark of DOS, may follow the clauses."""
        if re.compile(rb"(%\s*0?|\x1a)\s*(c.*\s*)*+\Z").match(self.data, position):
            return
        if re.fullmatch(rb"[-+]?\d+", word) and word.strip(b"-+0"):
            raise self._too_many(position)
        cause = {
            b"p": "there is a second header; a file holds one formula",
            b"%": "'%' ends the formula, but more follows it",
        }.get(word, f"expected a literal, not {word.decode(errors='replace')!r}")
        raise InputError(cause, self._place(position))

    def _scan(self) -> int:
        while scan(self.scanner, self.scanner.position + _BYTES_AT_A_TIME):
            self.deadline.check()
        return self.scanner.position

    def _too_many(self, position: int) -> LimitError:
        cause = (
            f"this is beyond the limit of {self.max_variables:,} variables; "
            "number them from 1 without gaps, or raise --max-variables"
        )
        return LimitError(cause, self._place(position))

    def _place(self, position: int) -> Location:
        data = self.data
        ending = b"\n" if b"\n" in data else b"\r"
        start = data.rfind(ending, 0, position) + 1
        line = data[start : start + 200].split(ending)[0].decode(errors="replace")
        column = position - start + 1
        shown = line if column <= len(line) else ""
        return Location(self.name, data.count(ending, 0, start) + 1, column, 1, shown)
