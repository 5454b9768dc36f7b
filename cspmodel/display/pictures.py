"""Views as PNG or SVG, drawn by matplotlib. Each drawing returns the size it needs, in inches."""

from collections.abc import Sequence
from io import BytesIO
from itertools import chain, product
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cspmodel.display.layout import node_positions
from cspmodel.display.views import (
    Gantt,
    Graph,
    Grid,
    Table,
    View,
    fitted,
    is_number,
    label,
    text_width,
)

Size = tuple[float, float]

_INK = "#222831"
_FAINT = "#c4c9cf"
_LETTER_INCHES = 0.095
_CELL_INCHES = 0.42
_LINE_INCHES = 0.3
_CHART_INCHES = 7.5
_GAP_INCHES = 0.6
_DOTS_PER_INCH = 110
_MOST_PIXELS = 4000
_MOST_LABELLED_CELLS = 10_000
# Dollar signs in users' text are not mathematics, and the same solution gives the same file.
_STYLE: Any = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.hashsalt": "",
    "text.color": _INK,
}


def as_picture(views: Sequence[View], title: str, kind: str) -> bytes:
    with rc_context(_STYLE):
        figure = Figure()
        panels = [figure.add_axes((0, 0, 1, 1), label=str(k)) for k in range(len(views))]
        sizes = [_draw(axes, view) for axes, view in zip(panels, views)]
        width = max((w for w, _ in sizes), default=1)
        top = height = sum(h + _GAP_INCHES for _, h in sizes) or 1
        figure.set_size_inches(width, height)
        for axes, view, (w, h) in zip(panels, views, sizes):
            top -= h + _GAP_INCHES
            axes.set_position((0, top / height, w / width, h / height))
            heading = view.title or (label(title) if axes is panels[0] else "")
            axes.set_title(heading, loc="left", fontsize=12, fontweight="bold", pad=10)
        dots = min(_DOTS_PER_INCH, _MOST_PIXELS / max(width, height))
        stream = BytesIO()
        undated = {"Date": None} if kind == "svg" else {}
        figure.savefig(stream, format=kind, dpi=dots, bbox_inches="tight", metadata=undated)
    return stream.getvalue()


def _draw(axes: Axes, view: View) -> Size:
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    axes.set(xticks=[], yticks=[])
    if isinstance(view, Grid | Table):
        return _grid(axes, view) if isinstance(view, Grid) else _table(axes, view)
    return _gantt(axes, view) if isinstance(view, Gantt) else _graph(axes, view)


def _grid(axes: Axes, grid: Grid) -> Size:
    height, width = max(grid.height, 1), max(grid.width, 1)
    places = list(product(range(grid.height), range(grid.width)))
    cells = list(chain(*grid.cells))
    squares = [[(c, r), (c + 1, r), (c + 1, r + 1), (c, r + 1)] for r, c in places]
    faces = [_INK if cell.filled else cell.colour or "white" for cell in cells]
    axes.add_collection(PolyCollection(squares, facecolor=faces, edgecolor=_FAINT, clip_on=False))
    corners = list(product(range(height + 1), range(width + 1)))
    walls = [[(c, r), (c + 1, r)] for r, c in corners if grid.wall_above(r, c)]
    walls += [[(c, r), (c, r + 1)] for r, c in corners if grid.wall_before(r, c)]
    axes.add_collection(LineCollection(walls, color=_INK, capstyle="projecting", clip_on=False))
    if len(cells) <= _MOST_LABELLED_CELLS:
        _write_cells(axes, grid)
    axes.set(xlim=(0, width), ylim=(height, 0))
    axes.set_xticks([c + 0.5 for c in range(len(grid.columns))], grid.columns)
    axes.set_yticks([r + 0.5 for r in range(len(grid.rows))], grid.rows)
    axes.xaxis.tick_top()
    axes.tick_params(length=0)
    letters = max(map(text_width, chain([""], grid.columns, (cell.text for cell in cells))))
    side = _CELL_INCHES if letters else _CELL_INCHES * 0.6
    return width * max(side, (letters + 2) * _LETTER_INCHES), height * side


def _write_cells(axes: Axes, grid: Grid) -> None:
    has_bold = any(cell.bold for cell in chain(*grid.cells))
    for r, row in enumerate(grid.cells):
        for c, cell in enumerate(row):
            if cell.text:
                is_symbol = len(cell.text) == 1 and not cell.text.isalnum()
                text = axes.text(c + 0.5, r + 0.54, cell.text, ha="center", va="center")
                text.set_fontsize(20 if is_symbol else 12 if is_number(cell.text) else 10)
                text.set_fontweight("bold" if cell.bold else "normal")
                text.set_color("#2a6fb0" if has_bold and not cell.bold else _INK)
            if cell.note:
                axes.text(c + 0.07, r + 0.07, cell.note, va="top", fontsize=6.5)


def _table(axes: Axes, table: Table) -> Size:
    rows: list[Sequence[str]] = [[cell.text for cell in row] for row in table.cells]
    headed = bool(table.columns)
    rows = [table.columns] * headed + rows
    left = 0.0
    for column in zip(*rows):
        width = (max(map(text_width, column)) + 2) * _LETTER_INCHES
        numeric = all(map(is_number, column[headed:]))
        x, side = (left + width - 0.1, "right") if numeric else (left + 0.1, "left")
        for r, text in enumerate(column):
            weight = "bold" if r < headed else "normal"
            axes.text(x, r + 0.5, text, ha=side, va="center", fontweight=weight)
        left += width + 0.1
    for r in range(headed, len(rows), 2):
        axes.axhspan(r, r + 1, color="#eef2f6", linewidth=0)
    axes.set(xlim=(0, left or 1), ylim=(len(rows) or 1, 0))
    return left or 1, _LINE_INCHES * (len(rows) or 1)


def _gantt(axes: Axes, chart: Gantt) -> Size:
    first, last = chart.span
    for number, lane in enumerate(chart.lanes):
        spans = [(task.start, task.end - task.start) for task in lane]
        faces = [task.colour or "white" for task in lane]
        axes.broken_barh(spans, (number - 0.38, 0.76), facecolor=faces, edgecolor=_INK, lw=0.6)
        for task in lane:
            room = _CHART_INCHES * (task.end - task.start) / (last - first) / _LETTER_INCHES
            text = fitted(task.text, int(room))
            axes.text((task.start + task.end) / 2, number, text, ha="center", va="center", size=9)
    lanes = len(chart.lanes) or 1
    axes.set_yticks(range(len(chart.lanes)), [lane[0].lane for lane in chart.lanes])
    axes.set(xlim=(first, last + (last - first) / 200), ylim=(lanes - 0.5, -0.5), axisbelow=True)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.grid(axis="x", color=_FAINT, linewidth=0.5)
    return _CHART_INCHES, lanes * _CELL_INCHES * 0.9


def _graph(axes: Axes, graph: Graph) -> Size:
    points = node_positions(graph)
    shape = "circle" if all(text_width(node.text) <= 2 for node in graph.nodes) else "round"
    labels = []
    for node, (x, y) in zip(graph.nodes, points):
        box = {"boxstyle": shape, "facecolor": node.colour or "#e6eef5", "edgecolor": _INK}
        labels.append(axes.text(x, y, node.text, ha="center", va="center", size=9, bbox=box))
    if graph.directed:
        for a, b in graph.edges:
            ends = {"patchA": labels[a].get_bbox_patch(), "patchB": labels[b].get_bbox_patch()}
            arrow = {"arrowstyle": "-|>", "color": "#55606b", **ends}
            axes.annotate("", points[b], points[a], arrowprops=arrow)
    else:
        lines = [(points[a], points[b]) for a, b in graph.edges]
        axes.add_collection(LineCollection(lines, color="#8a949e", linewidth=1))
    right, top = (max((point[axis] for point in points), default=0) for axis in (0, 1))
    axes.set(xlim=(-0.08, right + 0.08), ylim=(-0.08, top + 0.08))
    inches = max(3.2, 0.6 * len(points) ** 0.5)
    return inches * (right + 0.16), inches * (top + 0.16)
