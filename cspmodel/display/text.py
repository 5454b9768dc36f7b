"""Views as plain text. This is on the path of every solve, so it imports nothing heavy."""

from collections.abc import Sequence
from itertools import chain

from cspmodel.display.views import (
    Cell,
    Gantt,
    Graph,
    Grid,
    Table,
    Task,
    View,
    fitted,
    is_number,
    text_width,
)

_CHART_COLUMNS = 72
_LINE_COLUMNS = 100
# Indexed by the walls that meet: 1 up, 2 down, 4 left, 8 right.
_JUNCTIONS = " │││─┘┐┤─└┌├─┴┬┼"


def as_text(views: Sequence[View], styled: bool) -> str:
    blocks = []
    for view in views:
        lines = _lines(view, styled)
        if view.title:
            lines = [f"{view.title}:", *(f"  {line}" for line in lines)]
        blocks.append("\n".join(line.rstrip() for line in lines))
    return "\n\n".join(blocks)


def _lines(view: View, styled: bool) -> list[str]:
    if isinstance(view, Grid):
        return _GridText(view, styled).lines()
    if isinstance(view, Gantt):
        return _gantt(view)
    return _graph(view) if isinstance(view, Graph) else _table(view)


def _padded(text: str, width: int, right: bool = False, fill: str = " ") -> str:
    padding = fill * (width - text_width(text))
    return padding + text if right else text + padding


class _GridText:
    def __init__(self, grid: Grid, styled: bool) -> None:
        self.grid = grid
        self.styled = styled
        cells = list(chain(*grid.cells))
        self.has_marks = any(cell.marked for cell in cells)
        # Two characters make a square, so a grid of Booleans keeps the shape of its picture.
        self.is_picture = not (self.has_marks or grid.columns or any(c.text for c in cells))
        self.numeric = all(is_number(cell.text) for cell in cells if cell.text)
        texts = chain(map(self._content, cells), grid.columns, (cell.note for cell in cells))
        self.width = max(map(text_width, texts), default=1)
        # Only the lines between columns that hold a wall take room.
        self.walled = [
            any(grid.wall_before(r, c) for r in range(grid.height)) for c in range(grid.width + 1)
        ]

    def lines(self) -> list[str]:
        grid = self.grid
        margin = max(map(text_width, grid.rows)) + 2 if grid.rows else 0
        lines = []
        if grid.columns:
            headings = [_padded(text, self.width, self.numeric) + " " for text in grid.columns]
            lines.append(" " * margin + self._joined(headings, ["  "] * (grid.width + 1)))
        for r in range(grid.height + 1):
            if any(grid.wall_above(r, c) for c in range(grid.width)):
                lines.append(" " * margin + self._rule(r))
            if r < grid.height:
                heading = _padded(grid.rows[r] + "  ", margin, self.is_picture) if margin else ""
                lines.append(heading + self._row(r))
        return lines

    def _joined(self, cells: list[str], walls: list[str]) -> str:
        parts = zip(walls, self.walled, [*cells, ""])
        return "".join(wall * is_drawn + cell for wall, is_drawn, cell in parts)

    def _content(self, cell: Cell) -> str:
        text = "█" if cell.filled else cell.text or "·"
        return text if not self.has_marks else f"[{text}]" if cell.marked else f" {text} "

    def _row(self, r: int) -> str:
        walls = ["│ " if self.grid.wall_before(r, c) else "  " for c in range(self.grid.width + 1)]
        return self._joined([self._cell(cell) for cell in self.grid.cells[r]], walls)

    def _cell(self, cell: Cell) -> str:
        if cell.filled and not self.has_marks:
            return "█" * self.width + ("█" if self.is_picture else " ")
        text = _padded(self._content(cell), self.width, self.numeric)
        return (
            f"\x1b[1m{text}\x1b[0m " if self.styled and (cell.bold or cell.marked) else f"{text} "
        )

    def _rule(self, r: int) -> str:
        """The walls above a row, with the notes of its cells written in."""
        grid = self.grid
        strokes = ["─" if grid.wall_above(r, c) else " " for c in range(grid.width + 1)]
        notes = [cell.note for cell in grid.cells[r]] if r < grid.height else [""] * grid.width
        cells = [_padded(note, self.width + 1, fill=fill) for note, fill in zip(notes, strokes)]
        corners = []
        for c, stroke in enumerate(strokes):
            down = grid.wall_before(r - 1, c) + 2 * grid.wall_before(r, c)
            across = 4 * grid.wall_above(r, c - 1) + 8 * grid.wall_above(r, c)
            corners.append(_JUNCTIONS[down + across] + stroke)
        return self._joined(cells, corners)


def _table(table: Table) -> list[str]:
    rows = [[f"[{c.text}]" if c.marked else c.text for c in row] for row in table.cells]
    numeric = [all(map(is_number, column)) for column in zip(*rows)] or [False] * len(table.columns)
    widths = [max(map(text_width, c)) for c in zip(*rows, *filter(None, [table.columns]))]
    if table.columns:
        rows = [list(table.columns), ["─" * width for width in widths], *rows]
    gap = "  " if table.columns else " "
    return [gap.join(map(_padded, row, widths, numeric)) for row in rows]


def _gantt(chart: Gantt) -> list[str]:
    """Bars to scale, and then the exact times, which rounding to columns would lose."""
    first, last = chart.span
    length = last - first
    columns = length * min(_CHART_COLUMNS // length, 4) or _CHART_COLUMNS
    margin = max((text_width(task.lane) for task in chart.tasks), default=0) + 2
    is_simple = all(len(lane) == 1 for lane in chart.lanes)
    bars, times = [], []
    for lane in chart.lanes:
        line = ""
        for task in lane:
            left, right = ((time - first) * columns // length for time in (task.start, task.end))
            line = _padded(line, left) + _bar(task, right - left)
        spans = ", ".join(f"{task.text} {task.start}–{task.end}".lstrip() for task in lane)
        heading = _padded(lane[0].lane, margin)
        bars.append(heading + _padded(line, columns) + f"  {spans}" * is_simple)
        times.append(heading + spans)
    axis = " " * margin + _padded(f"{first} ", columns - len(f" {last}"), fill="┄") + f" {last}"
    return [*bars, axis] if is_simple else [*bars, axis, "", *times]


def _bar(task: Task, width: int) -> str:
    if not task.text or width < 2:
        return "█" * width
    return f"[{_padded(fitted(task.text, width - 2), width - 2, fill='░')}]"


def _graph(graph: Graph) -> list[str]:
    starts, ends = ({edge[side] for edge in graph.edges} for side in (0, 1))
    is_round = len(starts) == len(ends) == len(graph.edges) == len(graph.nodes)
    if graph.directed and is_round and not any(node.note for node in graph.nodes):
        return _cycles(graph)
    neighbours: list[list[str]] = [[] for _ in graph.nodes]
    for a, b in graph.edges:
        neighbours[a].append(graph.nodes[b].text)
        if not graph.directed:
            neighbours[b].append(graph.nodes[a].text)
    columns = {"node": graph.nodes}
    if any(node.note for node in graph.nodes):
        columns["colour"] = [Cell(node.note) for node in graph.nodes]
    heading = "leads to" if graph.directed else "neighbours"
    columns[heading] = [Cell(", ".join(dict.fromkeys(names))) for names in neighbours]
    return _table(Table([list(row) for row in zip(*columns.values())], "", list(columns)))


def _cycles(graph: Graph) -> list[str]:
    successors, lines = dict(graph.edges), []
    while successors:
        node = next(iter(successors))
        lines.append(graph.nodes[node].text)
        while node in successors:
            node = successors.pop(node)
            step = f" → {graph.nodes[node].text}"
            if text_width(lines[-1] + step) > _LINE_COLUMNS:
                lines.append("")
            lines[-1] += step
    return lines
