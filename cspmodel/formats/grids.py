"""A grid of numbers or words, as a spreadsheet saves it or a person types it."""

import csv
import io
import re
from collections import Counter
from typing import Any

from cspmodel.formats.budget import Budget
from cspmodel.formats.data import scalar
from satcore.errors import InputError, Location
from satcore.files import FilePath, display_name, read_text

Rows = dict[int, list[str]]

_BLANKS = ("", ".", "_")
# Between the boxes of a typed Sudoku.
_RULE = re.compile(r"[\s|+]*[-=─]{2}[-=─+|┼\s]*")


def read_grid(path: FilePath, budget: Budget) -> list[list[Any]]:
    """The rows of a file. In a grid of numbers a blank cell is 0, and a title is dropped."""
    name, lines = display_name(path), read_text(path).split("\n")
    try:
        rows = _without_title(_split(lines, name))
    except csv.Error as error:
        raise InputError(f"cannot read the grid: {error}", Location(name)) from None
    if not rows:
        raise InputError("the file holds no grid", Location(name))
    if all(len(row) == 1 for row in rows.values()) and _is_packed(rows, name):
        rows = {line: list(row[0]) for line, row in rows.items()}
    rows = _without_margins(rows)
    width = Counter(map(len, rows.values())).most_common(1)[0][0]
    cells = [cell for row in rows.values() for cell in row if cell not in _BLANKS]
    is_numeric = 2 * sum(map(_is_number, budget.paced(cells))) >= len(cells)
    has_text = not all(map(_is_number, cells))
    for number, (line, row) in enumerate(rows.items(), 1):
        if len(row) != width:
            cause = f"row {number} has {len(row)} cells, but others have {width}"
            raise InputError(cause, Location(name, line, source_line=lines[line - 1][:200]))
    return [[_value(cell, is_numeric and not has_text) for cell in row] for row in rows.values()]


def _split(lines: list[str], name: str) -> Rows:
    """The cells of each line that has any, by its number."""
    kept = {
        number: line
        for number, line in enumerate(lines, 1)
        if line.strip(" \x1a") and not _RULE.fullmatch(line) and not line.startswith(("# ", "sep="))
    }
    body = list(kept.values())[len(kept) > 1 :]
    for separator in "\t;,":
        if 2 * sum(separator in line.strip(" ") for line in body) > len(body):
            rows = {
                n: next(csv.reader(io.StringIO(line), delimiter=separator, skipinitialspace=True))
                for n, line in kept.items()
            }
            if separator != "\t" or not any(
                " " in line.strip() and _is_spaced(line) for line in body
            ):
                return {n: [cell.strip() for cell in row] for n, row in rows.items()}
    rows = {number: line.replace("|", " ").split() for number, line in kept.items()}
    if any("|" in line for line in body) and all(len(cell) > 1 for cell in rows[max(rows)]):
        rows = {number: ["".join(row)] for number, row in rows.items()}
    return {number: row for number, row in rows.items() if row}


def _is_spaced(line: str) -> bool:
    """Whether spaces stand between numbers, so that a tab is only more space."""
    return any(
        len(words := cell.split()) > 1 and all(map(_is_number, words)) for cell in line.split("\t")
    )


def _is_number(cell: str) -> bool:
    return type(scalar(cell)) in (int, float) or (cell.isascii() and cell.isdigit())


def _has_numbers(row: list[str]) -> bool:
    return all(cell in _BLANKS or _is_number(cell.replace(".", "0")) for cell in row)


def _without_title(rows: Rows) -> Rows:
    """Drop up to two first lines with words in them, if all that follow hold only numbers."""
    lines = list(rows)
    worded = [place for place, line in enumerate(lines) if not _has_numbers(rows[line])]
    if not worded or worded[-1] > 1 or worded[-1] == len(lines) - 1:
        return rows
    for place in worded:
        row = rows[lines[place]]
        if len(row) == len(rows[lines[-1]]) and 2 * sum(map(_is_number, row)) > len(row):
            return rows
    return {line: rows[line] for line in lines[worded[-1] + 1 :]}


def _is_packed(rows: Rows, name: str) -> bool:
    """Whether each character is a cell, as in `53..7....`, and not each line."""
    words = [row[0] for row in rows.values()]
    if ".csv" in name.lower() or any(word[0] in "-−" for word in words):
        return False
    usual = Counter(map(len, words)).most_common(1)[0][0]
    return usual > 3 and (abs(usual - len(words)) <= 1 or not all(map(_is_small, words)))


def _is_small(word: str) -> bool:
    return type(scalar(word)) is int and not word.startswith("0")


def _without_margins(rows: Rows) -> Rows:
    """Drop the empty last column or rows that keep a grid from being square."""
    table = list(rows.values())
    height = len(table)
    while height > 1 and not any(table[height - 1]) and height > len(table[0]):
        height -= 1
    table = table[:height]
    while len(table[0]) > height and all(len(row) > 1 and not row[-1] for row in table):
        table = [row[:-1] for row in table]
    return dict(zip(rows, table)) if len(table[0]) == height else rows


def _value(cell: str, is_numeric: bool) -> Any:
    if cell in _BLANKS:
        return 0 if is_numeric else cell
    value = scalar(cell)
    if type(value) is float and value.is_integer():
        return int(value)
    return cell if value is None else value
