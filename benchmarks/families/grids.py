"""Latin squares with holes, large Sudokus and nonograms."""

import random
import re
from collections.abc import Iterable, Iterator
from itertools import groupby, product
from math import isqrt
from pathlib import Path

from benchmarks.cases import published, require
from benchmarks.families.family import Data, Family, Instance, number_rows, require_permutation

Grid = list[list[int]]


def check_completion(given: Grid, square: Grid, order: int) -> None:
    require(len(square) == order, "the square has the wrong size")
    for line in [*square, *zip(*square)]:
        require_permutation(line, range(1, order + 1), "a line")
    for clues, row in zip(given, square):
        require(all(clue in (0, cell) for clue, cell in zip(clues, row)), "a clue was changed")


def check_latin_square(data: Data, solution: Data) -> None:
    check_completion(data["start"], solution["square"], data["N"])


def random_latin_square(order: int, chance: random.Random) -> Grid:
    """Each row is a random matching of the columns with the numbers that they still lack."""
    lacking = [chance.sample(range(1, order + 1), order) for _ in range(order)]

    def match(column: int, holders: dict[int, int], seen: set[int]) -> bool:
        for number in lacking[column]:
            if number not in seen:
                seen.add(number)
                if number not in holders or match(holders[number], holders, seen):
                    holders[number] = column
                    return True
        return False

    square = []
    for _ in range(order):
        holders: dict[int, int] = {}
        for column in chance.sample(range(order), order):
            match(column, holders, set())
        square.append(sorted(holders, key=holders.__getitem__))
        for number, column in holders.items():
            lacking[column].remove(number)
            chance.shuffle(lacking[column])
    return square


def square_with_holes(order: int, holes_a_line: int, seed: int) -> Instance:
    """Every line has the same number of holes, which is what makes completion hard."""
    chance = random.Random(seed)
    square, mask = random_latin_square(order, chance), random_latin_square(order, chance)
    start = [[v if m > holes_a_line else 0 for v, m in zip(*rows)] for rows in zip(square, mask)]
    return Instance(f"qwh-{order}-{holes_a_line}-{seed}", {"N": order, "start": start}, "sat")


def latin_squares(data: Path | None) -> Iterator[Instance]:
    if not data:
        yield from (square_with_holes(30, 12, seed) for seed in (1, 2, 3))
        return
    for path, answer in published(data / "qwh"):
        order, *cells = map(int, re.findall(r"\d+", path.read_text()))
        start = [cells[k : k + order] for k in range(0, len(cells), order)]
        yield Instance(path.stem, {"N": order, "start": start}, answer)


def sudoku_grid(text: str) -> Grid:
    cells = [int(cell) for cell in text[:81].replace(".", "0")]
    return [cells[k : k + 9] for k in range(0, 81, 9)]


def check_sudoku(data: Data, solution: Data) -> None:
    given = sudoku_grid(data["puzzle"]) if isinstance(data["puzzle"], str) else data["puzzle"]
    grid, order, box = solution["grid"], len(given), isqrt(len(given))
    check_completion(given, grid, order)
    for top, left in product(range(0, order, box), repeat=2):
        cells = [cell for row in grid[top : top + box] for cell in row[left : left + box]]
        require_permutation(cells, range(1, order + 1), "a box")


def shuffled_sudoku(grid: Grid, chance: random.Random) -> Grid:
    """The same puzzle, with its bands, stacks, lines and numbers permuted."""
    order, box = len(grid), isqrt(len(grid))
    rows, columns = (
        [
            band * box + k
            for band in chance.sample(range(box), box)
            for k in chance.sample(range(box), box)
        ]
        for _ in range(2)
    )
    numbers = [0, *chance.sample(range(1, order + 1), order)]
    return [[numbers[grid[r][c]] for c in columns] for r in rows]


def random_sudoku(box: int, percent_given: int, seed: int) -> Instance:
    chance, order = random.Random(seed), box * box
    full = [[(r * box + r // box + c) % order + 1 for c in range(order)] for r in range(order)]
    grid = [[v if chance.randrange(100) < percent_given else 0 for v in row] for row in full]
    puzzle = shuffled_sudoku(grid, chance)
    return Instance(f"{order}x{order}-{percent_given}-{seed}", {"puzzle": puzzle}, "sat")


def sudokus(data: Path | None) -> Iterator[Instance]:
    if not data:
        yield from (random_sudoku(5, 42, 1), random_sudoku(5, 45, 2))
        return
    for path, answer in published(data / "sudoku"):
        if path.name.startswith("inst"):
            puzzle = [[max(cell, 0) for cell in row] for row in number_rows(path)[2:]]
            yield Instance(path.stem, {"puzzle": puzzle}, answer)


def nonogram_clues(picture: Iterable[Iterable[int]]) -> Data:
    def runs(line: Iterable[int]) -> list[int]:
        return [len(list(run)) for black, run in groupby(line) if black]

    return {"rows": list(map(runs, picture)), "columns": list(map(runs, zip(*picture)))}


def check_nonogram(data: Data, solution: Data) -> None:
    for lines, clues in nonogram_clues(solution["black"]).items():
        require(clues == data[lines], f"the {lines} have other runs")


def random_nonogram(side: int, seed: int) -> Instance:
    chance = random.Random(seed)
    picture = [[chance.random() < 0.5 for _ in range(side)] for _ in range(side)]
    return Instance(f"random-{side}-{seed}", nonogram_clues(picture), "sat")


def read_nonogram(path: Path) -> Data:
    lines = [line.strip() for line in path.read_text(encoding="utf-8").splitlines()]
    fields = dict(line.split(maxsplit=1) for line in lines if " " in line)
    clues = {}
    for key, count in (("rows", "height"), ("columns", "width")):
        section = lines[lines.index(key) + 1 :][: int(fields[count])]
        clues[key] = [[int(run) for run in re.findall(r"[1-9]\d*", line)] for line in section]
    return clues


def nonograms(data: Path | None) -> list[Instance]:
    if not data:
        return [random_nonogram(25, 1), random_nonogram(25, 2)]
    files = published(data / "nonogram")
    return [Instance(path.stem, read_nonogram(path), answer) for path, answer in files]


LATIN_SQUARE = Family(
    "latin_square",
    latin_squares,
    check_latin_square,
    usual=tuple(f"qwh-o30-h374-0{k}" for k in range(1, 5)),
)
SUDOKU = Family(
    "sudoku", sudokus, check_sudoku, usual=("inst25x25_45_0", "inst25x25_40_0", "inst25x25_30_0")
)
NONOGRAM = Family("nonogram", nonograms, check_nonogram, usual=("gnonograms-kde", "webpbn-529"))
