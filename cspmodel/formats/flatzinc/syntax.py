"""Cuts FlatZinc text into items, and items into their parts, which stay text.

Files run to tens of megabytes, so the work is left to `str.split` and a pattern for each item.
"""

import re
from itertools import accumulate
from typing import NamedTuple

from satcore.clock import Deadline
from satcore.errors import InputError, Location

_NAME = r"[A-Za-z_]\w*+"
_MAX_ANNOTATION_DEPTH = 12
_SHOWN_WIDTH = 200


def _brackets(depth: int) -> str:
    return rf"\((?:[^()]++|{_brackets(depth - 1)})*+\)" if depth else r"\([^()]*+\)"


_ANNOTATIONS = rf'((?:\s*+::\s*+(?:""|\w++(?:\s*+{_brackets(_MAX_ANNOTATION_DEPTH)})?+))*+)'
_CONSTRAINT = re.compile(rf"\s*+constraint\s++({_NAME})\s*+\(([^()]*+)\){_ANNOTATIONS}\s*+")
_DECLARATION = re.compile(
    r"\s*+(?:array\s*+\[\s*+1\s*+\.\.\s*+(\d{1,18})\s*+\]\s*+of\s++)?(var\b\s*+)?"
    rf"([^:]++):\s*+({_NAME}){_ANNOTATIONS}\s*+(?:=([^:=]++))?"
)
_SOLVE = re.compile(
    rf"\s*+solve{_ANNOTATIONS}\s*+(?:satisfy\s*+|(minimize|maximize)\s++(\S++)\s*+)"
)
_PREDICATE = re.compile(rf"\s*+predicate\s++{_NAME}\s*+\([^()]*+\)\s*+")
_DEFINED = re.compile(rf"\bdefines_var\s*+\(\s*+({_NAME})\s*+\)")
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*+"|%.*+')
_PART = re.compile(r"((?:[^,\[{]++|\[(?:[^\[\]]++|\[\d++\])*+\]|\{[^}]*+\}|[\[{])*+),")


class Declaration(NamedTuple):
    item: int
    length: str | None  # of an array
    is_variable: str | None
    type: str
    name: str
    annotations: str
    value: str | None


class Call(NamedTuple):
    item: int
    name: str
    arguments: str
    defined: str | None


class Goal(NamedTuple):
    item: int
    annotations: str
    direction: str | None
    objective: str


def split_list(text: str) -> list[str]:
    """The parts between commas, with arrays and sets kept whole."""
    parts = _PART.findall(text + ",") if "[" in text or "{" in text else text.split(",")
    return parts if parts[-1].strip() else parts[:-1]


class Items:
    """The items of a file. Each is known by its number, from which its place is found."""

    def __init__(self, text: str, file: str, deadline: Deadline) -> None:
        if '"' in text or "%" in text:
            text = _STRING_OR_COMMENT.sub(lambda found: '""' if found[0][0] == '"' else "", text)
        self.file = file
        self.texts = text.split(";")
        self._last_lines = list(accumulate([item.count("\n") for item in self.texts]))
        self.declarations: dict[str, Declaration] = {}
        self.calls: list[Call] = []
        self.goal = self._sort(deadline)

    def place(self, item: int) -> tuple[Location, str]:
        """Where an item starts, and its text."""
        text = self.texts[item].lstrip()
        return Location(self.file, self._last_lines[item] + 1 - text.count("\n")), text

    def error(self, item: int, cause: str, kind: type[InputError] = InputError) -> InputError:
        location, text = self.place(item)
        return kind(cause, location._replace(source_line=text[:_SHOWN_WIDTH].partition("\n")[0]))

    def _sort(self, deadline: Deadline) -> Goal:
        goal = None
        last = len(self.texts) - 1
        for item, text in enumerate(self.texts[:last]):
            if not item & 1023:
                deadline.check()
            if found := _CONSTRAINT.fullmatch(text):
                name, arguments, annotations = found.groups()
                defined = _DEFINED.search(annotations) if annotations else None
                self.calls.append(Call(item, name, arguments, defined[1] if defined else None))
            elif found := _DECLARATION.fullmatch(text):
                declaration = Declaration(item, *found.groups())
                if self.declarations.setdefault(declaration.name, declaration) is not declaration:
                    raise self.error(item, f"{declaration.name!r} is declared twice")
            elif found := _SOLVE.fullmatch(text):
                if goal:
                    raise self.error(item, "there is a second solve item")
                goal = Goal(item, *found.groups())
            elif not _PREDICATE.fullmatch(text):
                raise self.error(item, "this is not one FlatZinc item; check brackets and ';'")
        if self.texts[last].strip():
            raise self.error(last, "the last item has no ';'; is the file cut off?")
        if goal is None:
            raise self.error(last, "there is no solve item; is the file cut off?")
        return goal
