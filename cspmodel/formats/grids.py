"""A grid of numbers or words, as a spreadsheet saves it or a person types it."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any

from cspmodel.formats.data import scalar
from cspmodel.language.budget import Budget
from satcore.errors import InputError, Location
from satcore.files import FilePath, display_name, read_text

# The cells of each line that has any, by its number.
Rows = dict[int, list[str]]

MAX_TITLE_LINES = 4

_BLANKS = ("", ".", "_")
# Comments, a spreadsheet's note of its separator, and the rules between the boxes of a Sudoku.
_NO_ROW = re.compile(r"[ \x1a]*|(# |sep=|```).*|[\s|+]*[-=─]{2}[-=─+|┼\s]*")
_NUMBER = re.compile(r"[-+−]?\d+(\.\d*)?|[\d.]+")
_THOUSANDS = re.compile(r"[-+−]?\d{1,3}([.,'\s]\d{3})+")


def read_grid(path: FilePath, budget: Budget) -> list[list[Any]]:
    """The rows of a file. Among numbers a blank cell is 0, and titles and headings are dropped."""
    name, lines = display_name(path), read_text(path).split("\n")
    try:
        rows = _split({n: line for n, line in enumerate(lines, 1) if not _NO_ROW.fullmatch(line)})
    except csv.Error as error:
        raise InputError(f"cannot read the grid: {error}", Location(name)) from None
    if not rows:
        raise InputError("the file holds no grid", Location(name))
    rows = _without_titles(rows)
    if ".csv" not in name.lower() and _is_packed(rows):
        rows = {line: list(row[0]) for line, row in rows.items()}
    rows = _without_margins(rows)
    numeric = _numeric_columns(rows)
    grid = []
    for number, (line, row) in enumerate(rows.items(), 1):
        budget.spend(len(row))
        if fault := _fault(row, numeric):
            place = Location(name, line, source_line=lines[line - 1][:200].replace("\t", " "))
            raise InputError(f"row {number} {fault}", place)
        grid.append(list(map(_value, row, numeric)))
    return grid


def _split(lines: dict[int, str]) -> Rows:
    body = list(lines.values())[min(len(lines) // 2, MAX_TITLE_LINES) :]
    for separator in "\t;,":
        is_used = 2 * sum(separator in line for line in body) > len(body)
        if is_used and not (separator == "\t" and any(map(_is_spaced, body))):
            return {number: _cells(line, separator) for number, line in lines.items()}
    rows = {number: line.replace("|", " ").split() for number, line in lines.items()}
    rows = {number: row for number, row in rows.items() if row}
    last = rows[max(rows)] if rows else []
    is_boxed = any("|" in line or "." in line for line in body)
    if is_boxed and len("".join(last)) == len(rows) > len(last):
        return {number: ["".join(row)] for number, row in rows.items()}
    return rows


def _cells(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _is_spaced(line: str) -> bool:
    """Whether spaces stand between numbers, so that a tab is only more space."""
    cells = [cell.split() for cell in line.split("\t") if not _THOUSANDS.fullmatch(cell)]
    return any(len(words) > 1 and all(map(_NUMBER.fullmatch, words)) for words in cells)


def _usual(lengths: Iterable[int]) -> int:
    return Counter(lengths).most_common(1)[0][0]


def _numeric_columns(rows: Rows) -> list[bool]:
    """For each column, whether it is mostly numbers. An empty one goes with the others."""
    width = _usual(map(len, rows.values()))
    leads = []
    for column in zip(*[row for row in rows.values() if len(row) == width]):
        filled = [cell for cell in column if cell not in _BLANKS]
        leads.append(2 * sum(map(bool, map(_NUMBER.fullmatch, filled))) - len(filled))
    return [lead > 0 or (lead == 0 and sum(leads) >= 0) for lead in leads]


def _without_titles(rows: Rows) -> Rows:
    lines = list(rows)
    numeric = _numeric_columns({line: rows[line] for line in lines[len(lines) // 2 :]})
    start = 0
    for place, line in enumerate(lines[: min(MAX_TITLE_LINES, len(lines) - 1)]):
        if _is_title(rows[line], numeric):
            start = place + 1
        elif any(rows[line]):
            break
    # An empty row under a title is a gap, unless the grid needs it to be square.
    if 0 < start < len(lines) - 1 and not any(rows[lines[start]]):
        start += len(lines) - start != len(numeric)
    return {line: rows[line] for line in lines[start:]}


def _is_title(row: list[str], numeric: list[bool]) -> bool:
    words = [cell for cell in row if any(map(str.isalpha, cell))]
    if not words or not any(numeric):
        return len(words) == 1 == sum(map(bool, row)) and len(numeric) > 2 > len(row)
    if len(row) != len(numeric):
        return len(row[0]) > 1 and row[0] in words
    among_numbers = [cell for cell, wanted in zip(row, numeric) if wanted and cell not in _BLANKS]
    if len(numeric) == 1:
        return sum(map(str.isalpha, row[0])) > len(row[0]) // 2
    if words in (row, row[:-1]) or len(max(words, key=len)) > 1:
        return all(cell in words for cell in among_numbers) and (
            bool(among_numbers) or not any(row[1:])
        )
    return False


def _is_packed(rows: Rows) -> bool:
    """Whether each character is a cell, as in `53..7....`, and not each line."""
    words = [row[0] for row in rows.values()]
    if any(len(row) > 1 for row in rows.values()) or any(word[:1] in "-−" for word in words):
        return False
    usual = _usual(map(len, words))
    is_even = 3 * sum(len(word) == usual for word in words) > 2 * len(words)
    has_blanks = any(word[0] == "0" or word.count(".") > 1 for word in words)
    return usual > 3 and is_even and (usual == len(words) or has_blanks or usual > 15)


def _without_margins(rows: Rows) -> Rows:
    """Drop empty last rows and columns, if that leaves a square."""
    table = list(rows.values())
    while len(table) > len(table[0]) and not any(table[-1]):
        table.pop()
    while len(table[0]) > len(table) and all(len(row) > 1 and not row[-1] for row in table):
        table = [row[:-1] for row in table]
    return dict(zip(rows, table)) if len(table[0]) == len(table) else rows


def _fault(row: list[str], numeric: list[bool]) -> str | None:
    """What is wrong with a row. A single character may stand among numbers, as a mark or digit."""
    if len(row) != len(numeric):
        return f"has {len(row)} cells, but others have {len(numeric)}"
    for column, (cell, wanted) in enumerate(zip(row, numeric), 1):
        if wanted and len(cell) > 1 and not cell.isdigit():
            if _THOUSANDS.fullmatch(cell):
                return f"has {cell!r} in column {column}; write numbers without separators"
            if not _NUMBER.fullmatch(cell):
                return f"has {cell!r} in column {column}, among numbers"
    return None


def _value(cell: str, is_numeric: bool) -> Any:
    if cell in _BLANKS:
        return 0 if is_numeric else cell
    value = scalar(unicodedata.normalize("NFKC", cell) if is_numeric else cell)
    if type(value) is float and value.is_integer():
        return int(value)
    return cell if value is None else value
