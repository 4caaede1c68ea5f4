"""The values of a matrix, between its named rows and columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from sys import intern

from highway_verify.files.limits import MAX_MATRIX_ITEMS, check_limit
from highway_verify.files.tables.cells import Cells, count_cells, is_none, is_word, read_cells
from highway_verify.files.tables.frame import Frame
from highway_verify.files.tables.labels import key, listed
from highway_verify.files.tables.margins import Line, is_sum, lines_of_places
from highway_verify.files.tables.options import Note, TableOptions
from highway_verify.files.tables.sheet import cell_at
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import Number, show


@dataclass(frozen=True)
class Matrix:
    """`values[i][j]` is where `rows[i]` crosses `columns[j]`, or None if that cell is blank."""

    file: str
    rows: list[Line]
    columns: list[Line]
    values: list[list[Number | None]]

    def place(self, row: int, column: int) -> str:
        return f"{self.file}: row {self.rows[row].number}, {self.columns[column]}"

    def filled(self) -> Iterator[tuple[int, int, Number]]:
        """Each cell that is neither blank nor 0, with its row and column."""
        for row, values in enumerate(self.values):
            yield from ((row, column, value) for column, value in enumerate(values) if value)

    def refuse_negatives(self) -> None:
        for row, column, value in self.filled():
            if value.numerator < 0:
                raise InputError(f"{self.place(row, column)}: {show(value)} is negative")


def read_matrix(
    file: str, frame: Frame, options: TableOptions, note: Note, *, of_counts: bool
) -> Matrix:
    rows, columns, dropped = lines_of_places(frame, options.left_out)
    if not (rows and columns):
        raise InputError("no place is left in the matrix")
    _refuse_repeats(rows)
    _refuse_repeats(columns)
    cells = count_cells(options.round_counts) if of_counts else Cells(whole=False)
    texts = [_texts(frame.rows[row.index][1], row, columns, cells) for row in rows]
    [value_of] = read_cells([cells], frame.separator, options.decimal, note)
    values = [list(map(value_of.get, row)) for row in texts]

    _drop_sums(rows, columns, values, dropped)
    for line in (*columns, *rows):
        if not line.name:
            raise InputError(
                f"{line} holds figures and names no place; a matrix has one row and one column a "
                "place, and a number with the separator in it needs quotes"
            )
    check_limit(len(columns), MAX_MATRIX_ITEMS, "places in a matrix")
    if dropped:
        note(f"left out of {file}, as no place: {listed([str(line) for line in dropped])}")
    if of_counts and options.round_counts:
        values = [[value and round(value) for value in row] for row in values]
    return Matrix(file, rows, columns, values)


def _texts(row_cells: list[str], row: Line, columns: list[Line], cells: Cells) -> list[str]:
    """A row's cells. Each new text is recorded in `cells`, but for a name on the diagonal."""
    texts = [intern(cell_at(row_cells, column.index)) for column in columns]
    for position, (column, text) in enumerate(zip(columns, texts, strict=True)):
        if column.name == row.name and row.name and _is_own_name(text, row):
            texts[position] = ""
        elif text not in cells.places and not is_none(text):
            cells.places[text] = row.number, str(column).removeprefix("column ")
    return texts


def _is_own_name(text: str, row: Line) -> bool:
    return is_word(text) and key(text) == key(row.name)


def _refuse_repeats(lines: list[Line]) -> None:
    first: dict[str, Line] = {}
    for line in lines:
        if line.name and (earlier := first.setdefault(key(line.name), line)) is not line:
            raise InputError(
                f"{earlier.kind}s {earlier.number} and {line.number} are both {quoted(line.name)}; "
                "a matrix names each place once, so if the sheet holds several, such as one a "
                "class of vehicle, keep only one"
            )


def _drop_sums(
    rows: list[Line], columns: list[Line], values: list[list[Number | None]], dropped: list[Line]
) -> None:
    """Drop a first or last line that adds up the others. With a twin across, both must add up."""
    across = list(zip(*values, strict=True))
    sums = [(columns[end], end) for end in (-1, 0) if is_sum(columns[end], end, values)][:1]
    sums += [(rows[end], end) for end in (-1, 0) if is_sum(rows[end], end, across)][:1]
    names = [key(line.name) for line in (*rows, *columns)]
    summed = [key(line.name) for line, _ in sums]
    for line, end in sums:
        if line.name and names.count(key(line.name)) > summed.count(key(line.name)):
            continue
        dropped.append(line)
        if line.kind == "row":
            del rows[end], values[end]
        else:
            del columns[end]
            for row in values:
                del row[end]
