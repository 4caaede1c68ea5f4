"""The rows of a CSV or TSV file, from its header down."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from highway_verify.files.columns import REQUIRED, meaning
from highway_verify.model.errors import InputError

SEPARATORS = ",;\t|"
MAX_TITLE_ROWS = 100
MAX_COLUMNS = 5_000

# A row's number, as a spreadsheet shows it, and its cells without the empty ones at the end.
Row: TypeAlias = tuple[int, list[str]]

_LINE = re.compile(r"[^\r\n]*(?:\r\r?\n|\r|\n)|[^\r\n]+")
_DATA = re.compile(r"[\d.,]+")
_NAMED_IN_FULL = 2 * len(REQUIRED)
_NO_HEADER = (
    "no header found: a table needs the columns first, last, valuation and optionally count, "
    "and a matrix needs the item numbers 1, 2, 3... along its top and down its side"
)


@dataclass(frozen=True)
class Table:
    """`matrix_size` is n where the header is the numbers 1..n, and None where it has names."""

    separator: str
    header_row: int
    header: list[str]
    matrix_size: int | None
    rows: Iterator[Row]


def read_table(text: str) -> Table:
    """The separator is the one under which some early row looks most like a header."""
    candidates, faults = [], []
    for separator in SEPARATORS:
        try:
            for number, cells in islice(_rows(text, separator, strict=False), MAX_TITLE_ROWS + 1):
                candidates.append((_likeness(cells), -number, separator))
                if candidates[-1][0] == _NAMED_IN_FULL:
                    break
        except InputError as fault:
            faults.append(fault)
    likeness, header_row, separator = max(candidates, default=(0, 0, ""))
    if not likeness:
        raise faults[0] if faults else InputError(_NO_HEADER)

    rows = _rows(text, separator, strict=True)
    number, cells = next(rows)
    while number < -header_row:
        if sum(bool(_DATA.fullmatch(cell)) for cell in cells) >= len(REQUIRED):
            raise InputError(f"row {number} looks like data, but the header is row {-header_row}")
        number, cells = next(rows)
    return Table(separator, number, cells, _matrix_size(cells), rows)


def _likeness(cells: list[str]) -> int:
    """Two points a required name. A matrix's header outranks one name, which a title may hold."""
    if len(cells) < 2:
        return 0
    return 3 if _matrix_size(cells) else 2 * len({meaning(cell) for cell in cells} & set(REQUIRED))


def _matrix_size(cells: list[str]) -> int | None:
    """A matrix's header may start with a corner cell, which is not a number."""
    labels = cells if _DATA.fullmatch(cells[0]) else cells[1:]
    numbered = all(label == str(item) for item, label in enumerate(labels, 1))
    return len(labels) if numbered and len(labels) > 1 else None


def _rows(text: str, separator: str, strict: bool) -> Iterator[Row]:
    """The rows that hold anything but a comment."""
    reader = csv.reader(
        _lines(text, separator), delimiter=separator, skipinitialspace=True, strict=strict
    )
    number = lines_read = 0
    try:
        for number, raw in enumerate(reader, 1):
            cells = [cell.strip() for cell in raw]
            if strict and reader.line_num > lines_read + 1:
                _refuse_swallowed_rows(number, raw, separator)
            lines_read = reader.line_num
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (len(cells) == 1 and cells[0].startswith("#")):
                yield number, cells
    except csv.Error as error:
        raise InputError(f"row {number + 1} is not valid CSV ({error}); check its quotes") from None


def _lines(text: str, separator: str) -> Iterator[str]:
    for number, match in enumerate(_LINE.finditer(text), 1):
        line = match[0]
        if len(line) > MAX_COLUMNS and line.count(separator) >= MAX_COLUMNS:
            raise InputError(f"line {number} is over the limit of {MAX_COLUMNS:,} columns")
        yield line


def _refuse_swallowed_rows(number: int, cells: list[str], separator: str) -> None:
    """Two stray quotes, such as ditto marks, turn the rows between them into one valid cell."""
    for column, cell in enumerate(cells, 1):
        for line in cell.splitlines()[1:]:
            if sum(part.strip().isdigit() for part in line.split(separator)) >= 2:
                raise InputError(
                    f"row {number}, column {column}: a quote opens here and takes in "
                    "what look like further rows"
                )
