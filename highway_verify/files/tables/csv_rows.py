"""The rows of a CSV or TSV file."""

import csv
import re
from collections.abc import Iterator
from functools import partial

from highway_verify.files.limits import MAX_COLUMNS
from highway_verify.files.tables.sheet import Row, Sheet, content_of
from highway_verify.model.errors import InputError

SEPARATORS = ",;\t|"

_LINE = re.compile(r"[^\r\n]*(?:\r\r?\n|\r|\n)|[^\r\n]+")


def splittings(text: str) -> list[Sheet]:
    """The text as a sheet under each separator. Which is right shows in what they hold."""
    return [
        Sheet(mark, partial(_rows, text, mark, True), partial(_rows, text, mark, False))
        for mark in SEPARATORS
    ]


def _rows(text: str, separator: str, strict: bool) -> Iterator[Row]:
    """The rows that hold anything but a comment."""
    reader = csv.reader(
        _lines(text, separator), delimiter=separator, skipinitialspace=True, strict=strict
    )
    number = lines_read = 0
    try:
        for number, raw in enumerate(reader, 1):
            if strict and reader.line_num > lines_read + 1:
                _refuse_swallowed_rows(number, raw, separator)
            lines_read = reader.line_num
            if cells := content_of(raw):
                yield number, cells
    except csv.Error as error:
        raise InputError(f"row {number + 1} is not valid CSV ({error}); check its quotes") from None


def _lines(text: str, separator: str) -> Iterator[str]:
    padding = re.compile(rf'" +(?=[{separator}\r\n]|$)')
    for number, match in enumerate(_LINE.finditer(text), 1):
        line = match[0]
        if len(line) > MAX_COLUMNS and line.count(separator) >= MAX_COLUMNS:
            raise InputError(f"line {number} is over the limit of {MAX_COLUMNS:,} columns")
        yield padding.sub('"', line) if '" ' in line else line


def _refuse_swallowed_rows(number: int, cells: list[str], separator: str) -> None:
    """Two stray quotes, such as ditto marks, turn the rows between them into one valid cell."""
    for column, cell in enumerate(cells, 1):
        for line in cell.splitlines()[1:]:
            if sum(part.strip().isdigit() for part in line.split(separator)) >= 2:
                raise InputError(
                    f"row {number}, column {column}: a quote opens here and takes in "
                    "what look like further rows"
                )
