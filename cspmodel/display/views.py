"""What there is to see, apart from how it is drawn. All text in a view is printable."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple
from unicodedata import combining, east_asian_width

from satcore.errors import printable

Values = Sequence[int | None]
Point = tuple[float, float]

_PALETTE = (
    *("#8ecae6", "#ffc971", "#a7d99b", "#f4a6a6", "#c8b6ff", "#f9e784"),
    *("#86d9ca", "#f7b2dc", "#d4b896", "#b8c4d0", "#d0e17d", "#ffab85"),
)
_NAMED_COLOURS = {
    "red": "#f08080",
    "green": "#90d690",
    "blue": "#8cb8f0",
    "yellow": "#f9e784",
    "orange": "#ffb866",
    "purple": "#c8a2e8",
}


class Cell(NamedTuple):
    text: str = ""
    filled: bool = False  # a black square
    marked: bool = False
    bold: bool = False
    note: str = ""  # small, in the corner
    colour: str = ""


class Grid(NamedTuple):
    cells: list[list[Cell]]
    title: str = ""
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    boxes: Sequence[Sequence[object]] = ()  # cells with equal entries share a box

    @property
    def height(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return len(self.cells[0]) if self.cells else 0

    def wall_above(self, row: int, column: int) -> bool:
        return self._box(row - 1, column) != self._box(row, column)

    def wall_before(self, row: int, column: int) -> bool:
        return self._box(row, column - 1) != self._box(row, column)

    def _box(self, row: int, column: int) -> tuple[object, ...]:
        inside = self.boxes and 0 <= row < self.height and 0 <= column < self.width
        return (self.boxes[row][column],) if inside else ()


class Table(NamedTuple):
    cells: list[list[Cell]]
    title: str = ""
    columns: Sequence[str] = ()


class Task(NamedTuple):
    lane: str
    start: int
    end: int
    text: str
    colour: str


class Gantt(NamedTuple):
    lanes: list[list[Task]]  # the tasks of one lane are in order of time, and do not overlap
    title: str = ""

    @property
    def tasks(self) -> Iterator[Task]:
        return (task for lane in self.lanes for task in lane)

    @property
    def span(self) -> tuple[int, int]:
        """The first and last time on the axis, which differ."""
        first = min((task.start for task in self.tasks), default=0)
        return first, max([first + 1, *(task.end for task in self.tasks)])


class Graph(NamedTuple):
    nodes: list[Cell]  # the note names the node's shade
    edges: list[tuple[int, int]]  # by position among the nodes
    positions: Sequence[Point] = ()
    directed: bool = False
    title: str = ""


View = Grid | Table | Gantt | Graph


def label(value: object, separator: str = " ") -> str:
    """A value as text. The parts of a tuple make a phrase; `separator` joins those of a list."""
    if isinstance(value, list | tuple):
        return (" " if isinstance(value, tuple) else separator).join(map(label, value))
    if isinstance(value, dict):
        return ", ".join(f"{label(key)}: {label(entry)}" for key, entry in value.items())
    if isinstance(value, bool):
        return "true" if value else "false"
    return "?" if value is None else printable(str(value))


def text_width(text: str) -> int:
    """The columns that the text takes in a terminal."""
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)


def is_number(text: str) -> bool:
    return text.removeprefix("-").isdigit()


def fitted(text: str, width: int) -> str:
    """The text, or its last word, or nothing: where "job 12" does not fit, "12" may."""
    return next((t for t in (text, text.rpartition(" ")[2]) if text_width(t) <= width), "")


def grid_cell(value: object, marked: bool = False) -> Cell:
    """True is a black square, and False and the unknown are empty."""
    if value is None or isinstance(value, bool):
        return Cell("", bool(value), marked)
    return Cell(label(value), False, marked)


def colours(shades: Iterable[Any]) -> list[str]:
    """The same colour for equal shades. A colour's name gives that colour, and a blank none."""
    names = [label(shade) if shade else "" for shade in shades]
    chosen = {"": ""} | _NAMED_COLOURS
    others = sorted(set(names) - set(chosen), key=lambda name: (len(name), name))
    chosen |= {name: _PALETTE[place % len(_PALETTE)] for place, name in enumerate(others)}
    return [chosen[name] for name in names]
