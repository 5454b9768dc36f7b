"""The view that a model's `show` asks for."""

from itertools import chain
from typing import Any

from cspmodel.display.defaults import variable_cells
from cspmodel.display.settings import Settings
from cspmodel.display.views import (
    Cell,
    Gantt,
    Graph,
    Grid,
    Table,
    Task,
    Values,
    View,
    colours,
    grid_cell,
    label,
)
from cspmodel.language.arrays import Array
from cspmodel.language.statement import Statement
from satcore.errors import InputError

_DARK_SQUARE = "#d9c7a7"


def shown_view(model: Statement, values: Values, marked: frozenset[int]) -> View | None:
    """None if there are marks or unknowns, and `show` does not say where each variable is."""
    known = [value for value in values if value is not None]
    if marked or len(known) < len(values):
        return _grid_of_variables(model, values, marked)
    settings = Settings(model, known)
    if settings.kind in ("grid", "board"):
        cells = [[grid_cell(value) for value in row] for row in settings.rows(settings.kind)]
        return _grid(settings, Grid(cells))
    if settings.kind == "table":
        return _table(settings)
    return _gantt(settings) if settings.kind == "gantt" else _graph(settings)


def _grid_of_variables(model: Statement, values: Values, marked: frozenset[int]) -> Grid | None:
    entry = model.show.get("grid")
    array = model.declared.get(entry.value) if entry is not None and entry.is_text else None
    if not isinstance(array, Array) or array.ndim > 2 or marked - {x.index for x in array.flat}:
        return None
    stand_ins = [
        x.domain.low if value is None else value for x, value in zip(model.variables, values)
    ]
    try:
        settings = Settings(model, stand_ins)
        # Emphasis would show the stand-ins, and compete with the marks.
        settings.values = {k: v for k, v in settings.values.items() if k not in ("shade", "bold")}
        return _grid(settings, Grid(variable_cells(array, values, marked)))
    except InputError:  # a setting that makes sense for a solution only
        return None


def _grid(settings: Settings, grid: Grid) -> Grid:
    cells = list(chain(*grid.cells))
    places = [divmod(place, grid.width) for place in range(len(cells))]
    if settings.kind == "board":
        cells = [
            Cell("●" if cell.filled else cell.text, colour=_DARK_SQUARE * ((r + c) % 2))
            for cell, (r, c) in zip(cells, places)
        ]
    for place, colour in enumerate(colours(chain(*settings.rows("shade", grid)))):
        cells[place] = cells[place]._replace(colour=colour or cells[place].colour)
    for place, bold in enumerate(chain(*settings.rows("bold", grid))):
        cells[place] = cells[place]._replace(bold=bool(bold))
    boxes, noted = _boxes(settings, grid), set()
    for place, note in enumerate(chain(*settings.rows("notes", grid))):
        if note and (box := label(boxes[place // grid.width][place % grid.width])) not in noted:
            cells[place] = cells[place]._replace(note=label(note, ""))
            noted.add(box)
    rows = [cells[r * grid.width : (r + 1) * grid.width] for r in range(grid.height)]
    down, across = settings.own_keys()
    down = settings.labels("rows", grid.height) or down
    return Grid(rows, "", down, settings.labels("columns", grid.width) or across, boxes)


def _boxes(settings: Settings, grid: Grid) -> list[list[Any]]:
    """From a height and a width, or a name for each cell. A note needs a box to sit in."""
    size = settings.items("boxes") if "boxes" in settings else [1, 1] * ("notes" in settings)
    if len(size) != 2 or not all(isinstance(side, int) for side in size):
        return settings.rows("boxes", grid)
    if min(size) < 1:
        raise settings.error("boxes", "must be at least 1 high and 1 wide")
    return [[(r // size[0], c // size[1]) for c in range(grid.width)] for r in range(grid.height)]


def _table(settings: Settings) -> Table:
    rows, (down, across) = settings.rows("table"), settings.own_keys()
    if down:
        rows = [[key, *row] for key, row in zip(down, rows)]
        across = ["", *across] if across else []
    elif across and isinstance(settings.values["table"], dict):
        rows, across = [[key, value] for key, value in zip(across, rows[0])], []
    cells = [[Cell(label(value, ", ")) for value in row] for row in rows]
    return Table(cells, "", settings.labels("columns", len(rows[0]) if rows else None) or across)


def _gantt(settings: Settings) -> Gantt:
    rows = settings.rows("gantt")
    for row in rows:
        if len(row) not in (3, 4) or not all(isinstance(n, int) for n in row[1:3]) or row[2] < 0:
            form = "(lane, start, duration) or (lane, start, duration, label)"
            raise settings.error("gantt", f"needs tasks as {form}, not ({label(row, ', ')})")
    texts = [label(row[3]) if len(row) == 4 else "" for row in rows]
    shades = colours(text or label(row[0]) for text, row in zip(texts, rows))
    tasks = [
        Task(label(lane), start, start + duration, text, colour)
        for (lane, start, duration, *_), text, colour in zip(rows, texts, shades)
    ]
    tracks: dict[str, list[list[Task]]] = {task.lane: [] for task in tasks}
    for task in sorted(tasks, key=lambda task: (task.start, task.end)):
        free = [track for track in tracks[task.lane] if track[-1].end <= task.start]
        if free:
            free[0].append(task)
        else:
            tracks[task.lane].append([task])
    return Gantt(list(chain(*tracks.values())))


def _graph(settings: Settings) -> Graph:
    edges = [[label(end) for end in edge] for edge in settings.rows("graph")]
    if edges and len(edges[0]) != 2:
        raise settings.error("graph", "must be a list of edges, each a pair of nodes")
    names = settings.labels("nodes") or list(dict.fromkeys(chain(*edges)))
    places = {name: place for place, name in enumerate(names)}
    if strays := [name for name in chain(*edges) if name not in places]:
        raise settings.error("graph", f"has an edge to {strays[0]}, which is not among the nodes")
    shades = [label(shade) for shade in settings.by_name("shade", names)] or [""] * len(names)
    nodes = [
        Cell(name, note=shade, colour=colour)
        for name, shade, colour in zip(names, shades, colours(shades))
    ]
    directed = bool(settings.values.get("directed"))
    pairs = [(places[a], places[b]) for a, b in edges]
    return Graph(nodes, pairs, _positions(settings, names), directed)


def _positions(settings: Settings, names: list[str]) -> list[Any]:
    points = settings.by_name("positions", names)
    for point in points:
        if not isinstance(point, list | tuple) or [type(part) for part in point] != [int, int]:
            raise settings.error("positions", f"must be pairs of integers, not {label(point)}")
    return points
