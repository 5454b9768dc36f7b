"""Cuts FlatZinc text into items, and items into their parts, which stay text.

Files run to tens of megabytes, so items are cut with the methods of `str`. Without its names an
item has one of few forms, and each form is checked against the grammar once.
"""

import re
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from satcore.clock import Deadline
from satcore.errors import InputError, Location

_NAME = r"[A-Za-z_]\w*+"
_MAX_ANNOTATION_DEPTH = 12
_SHOWN_WIDTH = 200
_MOST_FORMS = 4096
# Makes a named tuple without a call to Python code.
_new = tuple.__new__


def _brackets(depth: int) -> str:
    return rf"\((?:[^()]++|{_brackets(depth - 1)})*+\)" if depth else r"\([^()]*+\)"


_ANNOTATIONS = rf'((?:\s*+::\s*+(?:""|\w++(?:\s*+{_brackets(_MAX_ANNOTATION_DEPTH)})?+))*+)'
_CALL_HEAD = re.compile(rf"\s*+constraint\s++({_NAME})\s*+")
_DECLARATION_HEAD = re.compile(
    r"\s*+(?:array\s*+\[\s*+1\s*+\.\.\s*+(\d{1,18})\s*+\]\s*+of\s++)?(var\b)?\s*+(\S.*)", re.DOTALL
)
_TAIL = re.compile(rf"{_ANNOTATIONS}\s*+")
_SOLVE = re.compile(
    rf"\s*+solve{_ANNOTATIONS}\s*+(?:satisfy\s*+|(minimize|maximize)\s++(\S++)\s*+)"
)
_PREDICATE = re.compile(rf"\s*+predicate\s++{_NAME}\s*+\([^()]*+\)\s*+")
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*+"|%.*+')
_PART = re.compile(r"((?:[^,\[{]++|\[(?:[^\[\]]++|\[\d++\])*+\]|\{[^}]*+\}|[\[{])*+),")


class Declaration(NamedTuple):
    item: int
    name: str
    value: str | None
    length: str | None  # of an array
    is_variable: bool
    type: str
    annotations: str


class Call(NamedTuple):
    item: int
    name: str
    arguments: str
    defined: str  # the name of a variable, or empty


class Goal(NamedTuple):
    item: int
    annotations: str
    direction: str | None
    objective: str


def split_list(text: str) -> list[str]:
    """The parts between commas, with arrays and sets kept whole."""
    parts = _PART.findall(text + ",") if "[" in text or "{" in text else text.split(",")
    return parts if parts[-1].strip() else parts[:-1]


def _call(item: int, text: str) -> Call | None:
    head, _, rest = text.partition("(")
    arguments, is_closed, tail = rest.partition(")")
    before, keyword, rest = tail.partition("defines_var(")
    defined, bracket, after = rest.partition(")")
    name = _call_name(head, before + keyword + bracket + after)
    return _new(Call, (item, name, arguments, defined.strip())) if name and is_closed else None


@lru_cache(_MOST_FORMS)
def _call_name(head: str, annotations: str) -> str | None:
    found = _CALL_HEAD.fullmatch(head)
    return found[1] if found and _TAIL.fullmatch(annotations) else None


def _declaration(item: int, text: str) -> Declaration | None:
    text, is_assigned, value = text.partition("=")
    head, _, rest = text.partition(":")
    name, colon, tail = rest.partition(":")
    name = name.strip()
    form = _declaration_form(head, colon + tail) if name.isidentifier() else None
    return _new(Declaration, (item, name, value if is_assigned else None, *form)) if form else None


@lru_cache(_MOST_FORMS)
def _declaration_form(head: str, annotations: str) -> tuple[Any, ...] | None:
    found = _DECLARATION_HEAD.fullmatch(head)
    if not found or not _TAIL.fullmatch(annotations):
        return None
    return found[1], bool(found[2]), " ".join(found[3].split()), annotations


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
        goals = []
        last = len(self.texts) - 1
        for item, text in enumerate(self.texts[:last]):
            if not item & 1023:
                deadline.check()
            if "constraint" in text and (call := _call(item, text)):
                self.calls.append(call)
            elif declaration := _declaration(item, text):
                if self.declarations.setdefault(declaration.name, declaration) is not declaration:
                    raise self.error(item, f"{declaration.name!r} is declared twice")
            elif found := _SOLVE.fullmatch(text):
                goals.append(Goal(item, *found.groups()))
            elif not _PREDICATE.fullmatch(text):
                raise self.error(item, "this is not one FlatZinc item; check brackets and ';'")
        if self.texts[last].strip():
            raise self.error(last, "the last item has no ';'; is the file cut off?")
        if not goals:
            raise self.error(last, "there is no solve item; is the file cut off?")
        if goals[1:]:
            raise self.error(goals[1].item, "there is a second solve item")
        return goals[0]
