"""Telling a matrix's places from the totals, captions and footnotes around them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from highway_verify.files.tables.cells import is_amount, is_figure, is_word
from highway_verify.files.tables.frame import Frame
from highway_verify.files.tables.labels import is_aside, is_total, key, tidy
from highway_verify.files.tables.sheet import cell_at
from highway_verify.files.wording import quoted
from highway_verify.model.numbers import Number


@dataclass(frozen=True)
class Line:
    """A row or a column, by its number in the file. `index` is its position in the frame."""

    kind: str
    number: int
    name: str
    index: int

    def __str__(self) -> str:
        return f"{self.kind} {self.number}" + (f" ({quoted(self.name)})" if self.name else "")


def lines_of_places(frame: Frame, left_out: set[str]) -> tuple[list[Line], list[Line], list[Line]]:
    """The rows and the columns that may be places, and those that are not but hold something."""
    labelled = enumerate(zip(frame.labels, frame.rows, strict=True))
    rows = [Line("row", number, tidy(label), i) for i, (label, (number, _)) in labelled]
    width = max(len(frame.header), *(len(cells) for _, cells in frame.rows))
    columns = [
        Line("column", i + 1, tidy(cell_at(frame.header, i)), i) for i in range(frame.start, width)
    ]
    on_both = {key(row.name) for row in rows} & {key(column.name) for column in columns} - {""}
    dropped: list[Line] = []

    def is_place(line: Line, cells: Iterable[str], leading: bool) -> bool:
        name = key(line.name)
        if name in left_out or is_total(name) or name == "km":
            dropped.append(line)
            return False
        if name in on_both or is_figure(name):
            return True
        content = [cell for cell in cells if cell]
        if is_aside(name) or (leading and not name) or not any(map(is_amount, content)):
            if line.name or content:
                dropped.append(line)
            return False
        return True

    top = list(map(key, frame.header[frame.start :]))
    kept_rows: list[Line] = []
    for row in rows:
        cells = frame.rows[row.index][1][frame.start :]
        repeats_top = key(row.name) not in on_both and list(map(key, cells)) == top
        if not repeats_top and is_place(row, cells, not kept_rows):
            kept_rows.append(row)
    kept_columns: list[Line] = []
    for column in columns:
        down = (cell_at(frame.rows[row.index][1], column.index) for row in kept_rows)
        if is_place(column, down, not kept_columns):
            kept_columns.append(column)
    return kept_rows, kept_columns, dropped


def is_sum(line: Line, position: int, values: Sequence[Sequence[Number | None]]) -> bool:
    """Whether one entry of each row adds up the others, but for rounding: a total by any name."""
    if (line.name and not is_word(line.name)) or len(values[0]) < (4 if line.name else 3):
        return False
    totals: list[Number] = []
    slack: Number = 0
    for i, row in enumerate(values):
        if row[position] is None and i in (0, len(values) - 1):
            continue  # A row of totals may lack the grand total.
        total: Number = row[position] or 0
        totals.append(total)
        error = abs(Fraction(2 * total - sum(value for value in row if value)))
        if 2 * error > total:
            return False
        slack += error
    return sum(map(bool, totals)) > 1 and 100 * slack <= sum(totals)
