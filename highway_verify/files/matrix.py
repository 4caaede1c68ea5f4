"""An instance from origin-destination matrices, where cell (i, j) is the bundle of items i..j."""

from dataclasses import dataclass
from itertools import product
from sys import intern

from highway_verify.files.cells import Cells, read_cells
from highway_verify.files.limits import MAX_MATRIX_ITEMS, check_limit
from highway_verify.files.table import Table
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance, Topology
from highway_verify.model.numbers import Number, show

_BLANKS = ("", "-", "\u2013", "\u2014")


@dataclass(frozen=True)
class Matrix:
    """`values[i - 1][j - 1]` is cell (i, j), or None where that is blank."""

    name: str
    values: list[list[Number | None]]
    row_numbers: list[int]

    def place(self, first: int, last: int) -> str:
        return f"{self.name}: row {self.row_numbers[first - 1]}, column {_column(last)}"


def _column(item: int) -> str:
    return f"{item + 1} (item {item})"


def read_matrix(name: str, table: Table, whole: bool, decimal: str | None) -> Matrix:
    size = table.matrix_size
    if size is None:
        raise InputError("--counts goes with matrices, and this file has one row a customer")
    check_limit(size, MAX_MATRIX_ITEMS, "items in a matrix")
    cells = Cells(whole)
    rows: dict[int, list[str]] = {}
    for item, (number, (label, *texts)) in enumerate(table.rows, 1):
        if label != str(item) or item > size:
            expected = f"item {item}" if item <= size else "nothing more"
            raise InputError(
                f"row {number}, column 1: expected {expected}, not {quoted(label)}, since row "
                f"{table.header_row} reads as the top of a matrix of {size} items; a table of "
                "customers needs the header first,last,valuation"
            )
        if len(texts) > size:
            raise InputError(f"row {number}, column {len(texts) + 1}: the cell has no header")
        for last, text in enumerate(texts, 1):
            if text not in _BLANKS and text not in cells.places:
                cells.places[text] = number, _column(last)
        rows[number] = [*map(intern, texts), *[""] * (size - len(texts))]
    if len(rows) < size:
        raise InputError(
            f"the matrix has {size} columns, and the row of item {len(rows) + 1} is missing"
        )
    [value_of] = read_cells([cells], table.separator, decimal)
    return Matrix(name, [list(map(value_of.get, texts)) for texts in rows.values()], list(rows))


def instance_from_matrices(
    valuations: Matrix, counts: Matrix | None, topology: Topology
) -> Instance:
    """Without counts, each cell that is neither blank nor 0 is one customer."""
    size = len(valuations.values)
    if counts and len(counts.values) != size:
        raise InputError(
            f"{valuations.name} has {size} items, and {counts.name} has {len(counts.values)}"
        )
    source = counts or valuations
    customers = []
    for first, last in product(range(1, size + 1), repeat=2):
        if not (cell := source.values[first - 1][last - 1]):
            continue
        valuation = valuations.values[first - 1][last - 1]
        if cell < 0:
            raise InputError(f"{source.place(first, last)}: {show(cell)} is negative")
        if valuation is None:
            raise InputError(
                f"{valuations.place(first, last)}: the cell is blank, though {cell} customers "
                "want that bundle"
            )
        if first > last and topology == "line":
            raise InputError(
                f"{source.place(first, last)}: a cell below the diagonal is ambiguous; for trips "
                "back along a line, move it above the diagonal, and for a cycle give "
                "--topology cycle"
            )
        customers.append(Customer(first, last, valuation, int(cell) if counts else 1))
    return Instance(topology, size, tuple(customers))
