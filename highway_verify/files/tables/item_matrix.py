"""An instance from matrices numbered 1..n, where cell (i, j) is the bundle of items i to j."""

from highway_verify.files.tables.labels import counts_from_one, key
from highway_verify.files.tables.matrix import Matrix
from highway_verify.files.tables.options import Note, TableOptions
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance, Topology


def numbers_items(matrix: Matrix) -> bool:
    return counts_from_one([column.name for column in matrix.columns])


def instance_from_item_matrices(
    valuations: Matrix, counts: Matrix | None, options: TableOptions, note: Note
) -> Instance:
    """Without counts, each cell that is neither blank nor 0 is one customer."""
    topology: Topology = "cycle" if options.topology == "cycle" else "line"
    size = len(valuations.columns)
    source = counts or valuations
    _require_rows_in_order(valuations)
    if counts and len(counts.columns) != size:
        raise InputError(
            f"{valuations.file} has {size} items, and {counts.file} has {len(counts.columns)}"
        )
    firsts, lasts = (_items(source, kind, size) for kind in ("rows", "columns"))
    source.refuse_negatives()
    customers = []
    for row, column, cell in source.filled():
        first, last = firsts[row], lasts[column]
        valuation = valuations.values[first - 1][last - 1]
        if first > last and topology == "line":
            raise InputError(
                f"{source.place(row, column)}: a cell below the diagonal is a trip back along the "
                "line; give --ends junctions if the numbers are junctions, or --topology cycle if "
                "the trip wraps around. If they are items of a line, move it above the diagonal"
            )
        if valuation is None:
            raise InputError(
                f"{valuations.place(first - 1, last - 1)}: the cell is blank, though {cell} "
                "customers want that bundle"
            )
        customers.append(Customer(first, last, valuation, int(cell) if counts else 1))

    note("read as a matrix: cell (i, j) is the bundle of items i to j, both included")
    if options.ends is None and not any(valuations.values[i][i] for i in range(size)):
        note(
            "the diagonal is empty, as in a table of junctions; give --ends junctions if it is one"
        )
    return Instance(topology, size, tuple(sorted(customers)))


def _require_rows_in_order(matrix: Matrix) -> None:
    size = len(matrix.columns)
    hint = "; give --ends junctions if the numbers are junctions"
    for item, row in enumerate(matrix.rows, 1):
        if key(row.name) != str(item) or item > size:
            expected = f"item {item}" if item <= size else "nothing more"
            raise InputError(
                f"{matrix.file}: {row}: expected {expected} in a matrix of {size} items{hint}"
            )
    if len(matrix.rows) < size:
        raise InputError(
            f"{matrix.file}: the matrix has {size} columns, and the row of item "
            f"{len(matrix.rows) + 1} is missing{hint}"
        )


def _items(matrix: Matrix, kind: str, size: int) -> list[int]:
    """The item of each row or column. They may stand in any order, and none may be missing."""
    names = [key(line.name) for line in getattr(matrix, kind)]
    if set(names) != set(map(str, range(1, size + 1))):
        raise InputError(f"{matrix.file}: its {kind} are not the items 1 to {size} of the fares")
    return list(map(int, names))
