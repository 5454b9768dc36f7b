"""MiniZinc data files. Arrays and sets become lists, which count from 0."""

import re
from math import prod
from typing import Any

from cspmodel.formats.data import scalar
from cspmodel.formats.document import MAX_DEPTH, Document
from cspmodel.language.budget import Budget
from satcore.errors import InputError, LimitError, Location

_TOKEN = re.compile(r'%.*|/\*(?s:.*?)\*/|("(?:\\.|[^"\\\n])*"|[-−]?\d+\.\d+|[-−]?\w+|\.\.|\S)')


def read_dzn(name: str, text: str, budget: Budget) -> dict[str, tuple[Any, Location]]:
    return _Parser(Document(name, text), budget).assignments()


class _Parser:
    def __init__(self, document: Document, budget: Budget) -> None:
        self.document = document
        self.budget = budget
        self.matches = budget.paced(m for m in _TOKEN.finditer(document.text) if m[1])
        self.found: dict[str, tuple[Any, Location]] = {}
        self.token, self.offset = "", 0
        self.advance()

    def advance(self) -> str:
        token, match = self.token, next(self.matches, None)
        self.token, self.offset = (match[1], match.start()) if match else ("", self.offset)
        return token

    def place(self) -> Location:
        return self.document.location_at(self.offset, len(self.token))

    def unexpected(self, wanted: str) -> InputError:
        found = repr(self.token) if self.token else "the end of the file"
        return InputError(f"expected {wanted}, not {found}", self.place())

    def accept(self, token: str) -> bool:
        return self.token == token and bool(self.advance())

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected(repr(token))

    def assignments(self) -> dict[str, tuple[Any, Location]]:
        while self.token:
            if not self.token.isidentifier():
                raise self.unexpected("a name, as in 'n = 8;'")
            place, name = self.place(), self.advance()
            if name in self.found:
                lines = f"lines {self.found[name][1].line} and {place.line}"
                raise InputError(f"{name!r} is given twice, on {lines}", place)
            self.expect("=")
            self.found[name] = self.value(0), place
            if self.token:
                self.expect(";")
        return self.found

    def value(self, depth: int) -> Any:
        if depth > MAX_DEPTH:
            raise LimitError(f"lists are nested more than {MAX_DEPTH} deep", self.place())
        if self.accept("["):
            return self.rows(depth) if self.accept("|") else self.items("]", depth)
        if self.accept("{"):
            return self.items("}", depth)
        if self.token.startswith("array") and re.fullmatch(r"array\dd", self.token):
            return self.shaped(depth)
        first = self.atom()
        if not self.accept(".."):
            return first
        offset, last = self.offset, self.atom()
        if type(first) is not int or type(last) is not int:
            raise InputError("a range needs integers", self.document.location_at(offset))
        return range(first, last + 1)

    def atom(self) -> Any:
        token = self.token
        if len(token) > 1 and token[0] == '"':
            return re.sub(r"\\(.)", r"\1", self.advance()[1:-1])
        if token in self.found:
            return self.found[self.advance()][0]
        value = scalar(token)
        if not isinstance(value, int | float) and not token.isidentifier():
            raise self.unexpected("a value")
        self.advance()
        return token if value is None else value

    def items(self, closer: str, depth: int) -> list[Any]:
        items = []
        while not self.accept(closer):
            items.append(self.value(depth + 1))
            if not self.accept(",") and self.token != closer:
                raise self.unexpected(f"',' or {closer!r}")
        return items

    def rows(self, depth: int) -> list[list[Any]]:
        rows: list[list[Any]] = []
        while not self.accept("]"):
            offset = self.offset
            rows.append(self.items("|", depth))
            if len(rows[-1]) != len(rows[0]):
                cause = f"row {len(rows)} has {len(rows[-1])} values, but row 1 has {len(rows[0])}"
                raise InputError(cause, self.document.location_at(offset))
        return [] if rows == [[]] else rows

    def shaped(self, depth: int) -> Any:
        place, name = self.place(), self.advance()
        self.expect("(")
        arguments = self.items(")", depth)
        if len(arguments) != int(name[5]) + 1 or not all(
            type(x) in (list, range) for x in arguments
        ):
            raise InputError(f"{name} takes {name[5]} ranges and a list", place)
        *shape, size = map(self.budget.length, arguments)
        if prod(shape) != size or size > self.budget.max_size:
            raise InputError(f"the ranges of {name} need {prod(shape)} values, not {size}", place)
        cells = list(arguments[-1])
        for length in shape[:0:-1]:
            cells = [cells[start : start + length] for start in range(0, len(cells), length or 1)]
        return cells
