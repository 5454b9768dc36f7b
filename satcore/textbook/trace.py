"""Listeners that show a search: as lines of text, and as the implication graph of a conflict."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from satcore.textbook.state import CONFLICT, DECIDE, FLIP, IMPLY, JUMP, LEARN, PURE

_ASSIGNMENTS = {DECIDE: "decide", IMPLY: "propagate", PURE: "pure", FLIP: "flip to"}


def clause_text(literals: Iterable[int]) -> str:
    return f"({' '.join(map(str, sorted(literals, key=abs)))})"


class Step(NamedTuple):
    kind: int
    level: int
    reason: list[int]


class Trace:
    """Gives `write` a line for each step, and keeps the graph of the conflict with that number."""

    def __init__(self, write: Callable[[str], object] | None, drawn_conflict: int = 0) -> None:
        self.graph: list[str] | None = None
        """The lines of DOT, once that conflict has happened."""
        self.conflicts = 0
        self._write, self._drawn_conflict = write, drawn_conflict
        self._level = 0
        self._trail: dict[int, Step] = {}

    def __call__(self, kind: int, numbers: list[int]) -> None:
        if kind in _ASSIGNMENTS:
            self._level += kind == DECIDE
            literal, *reason = numbers
            self._trail.setdefault(literal, Step(kind, self._level, reason))
            cause = f" by {clause_text(reason)}" if reason else ""
            self._say(f"{_ASSIGNMENTS[kind]} {literal}{cause}")
        elif kind == CONFLICT:
            self.conflicts += 1
            if self.conflicts == self._drawn_conflict:
                self.graph = list(self._draw(numbers))
            self._say(f"conflict {self.conflicts} in {clause_text(numbers)}")
        elif kind == LEARN:
            self._say(f"learn {clause_text(numbers)}")
        elif kind == JUMP:
            self._say(f"back to level {numbers[0]}")
            self._level = numbers[0]
            while self._trail and next(reversed(self._trail.values())).level > self._level:
                self._trail.popitem()

    def _say(self, text: str) -> None:
        if self._write:
            self._write(f"@{self._level} {text}")

    def _causes(self, conflict: list[int]) -> tuple[list[int], int]:
        """The true literals behind a conflict, latest first, and its first UIP or else 0."""
        pending, causes, uip = {-literal for literal in conflict}, [], 0
        for literal, step in reversed(self._trail.items()):
            if literal in pending:
                pending.remove(literal)
                causes.append(literal)
                alone = all(self._trail[other].level < self._level for other in pending)
                if not uip and alone and step.level == self._level > 0:
                    uip = literal
                pending.update(-other for other in step.reason if other != literal)
        return causes, uip

    def _draw(self, conflict: list[int]) -> Iterator[str]:
        causes, uip = self._causes(conflict)
        yield "digraph implications {\n  rankdir=LR;\n  conflict [shape=octagon];\n"
        for literal in reversed(causes):
            step = self._trail[literal]
            label = f"{literal} @{step.level}" + "\\nfirst UIP" * (literal == uip)
            style = ", shape=box" * (step.kind == DECIDE) + ", style=filled" * (literal == uip)
            yield f'  "{literal}" [label="{label}"{style}];\n'
            yield from _edges(step.reason, literal)
        yield from _edges(conflict, "conflict")
        yield "}\n"


def _edges(clause: list[int], target: int | str) -> Iterator[str]:
    for literal in clause:
        if literal != target:
            yield f'  "{-literal}" -> "{target}" [label="{clause_text(clause)}"];\n'
