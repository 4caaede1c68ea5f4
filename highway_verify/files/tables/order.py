"""The order of the places along the line, as a matrix of fares shows it."""

from itertools import pairwise

from highway_verify.files.tables.labels import key, perhaps
from highway_verify.files.tables.margins import Line
from highway_verify.files.tables.matrix import Matrix
from highway_verify.files.tables.options import Note
from highway_verify.model.errors import InputError


def order_of(matrix: Matrix, note: Note) -> list[str]:
    """The header's order. A triangle may lack the row or the column of its first and last place."""
    top, side = _keys(matrix)
    on_both = set(top) & set(side)
    lone = [line for line in (*matrix.columns, *matrix.rows) if key(line.name) not in on_both]
    if not lone:
        if top != side:
            note("the rows stand in another order than the columns, whose order is the line's")
        return [column.name for column in matrix.columns]

    rows = matrix.rows if _edges_run_alike(matrix) else matrix.rows[::-1]
    order = [
        *(row.name for row in rows[:1] if row in lone),
        *(column.name for column in matrix.columns),
        *(row.name for row in rows[1:][-1:] if row in lone),
    ]
    keys = list(map(key, order))
    down = [key(row.name) for row in rows]
    rank = {name: i for i, name in enumerate(keys)}
    steps = (rank.get(side[row], -1) - rank[top[column]] for row, column, _ in matrix.filled())
    sides = {step < 0 for step in steps if step}
    upper = sides <= {True} and top in (keys, keys[1:]) and down in (keys, keys[:-1])
    lower = sides <= {False} and top in (keys, keys[:-1]) and down in (keys, keys[1:])
    sparse = [line for line in lone if 2 * _filled_in(matrix, line) < len(order) - 1]
    if sparse or not (upper or lower):
        line = (sparse or lone)[0]
        across = matrix.rows if line.kind == "column" else matrix.columns
        raise InputError(
            f"{matrix.file}: {line} has no {across[0].kind} of that name"
            f"{perhaps(line.name, (each.name for each in across if each in lone))}, so its place "
            "on the line is not known; give the order with --stops, or --leave-out "
            f"{line.name[:40]!r} if it is no place"
        )
    return order


def _keys(matrix: Matrix) -> tuple[list[str], list[str]]:
    return [key(line.name) for line in matrix.columns], [key(line.name) for line in matrix.rows]


def _edges_run_alike(matrix: Matrix) -> bool:
    """Whether the names down the side are in the order of those along the top."""
    top, side = _keys(matrix)
    position = {name: i for i, name in enumerate(top)}
    shared = [position[name] for name in side if name in position]
    if len(shared) == 1:  # Three places, with only the middle one on both edges
        return top[0] != side[0] and top[-1] != side[-1]
    return shared == sorted(shared)


def _filled_in(matrix: Matrix, line: Line) -> int:
    if line.kind == "row":
        return sum(value is not None for value in matrix.values[matrix.rows.index(line)])
    column = matrix.columns.index(line)
    return sum(row[column] is not None for row in matrix.values)


def refuse_shifted_triangle(matrix: Matrix) -> None:
    """Pasting an upper triangle can lose its empty cells, which puts fares under wrong names."""
    rows = [[value is not None for value in row] for row in matrix.values]
    rows = [row for row in rows if any(row)]
    lengths = [sum(row) for row in rows]
    if (
        len(rows) > 1
        and _edges_run_alike(matrix)
        and all(longer == shorter + 1 for longer, shorter in pairwise(lengths))
        and all(all(row[:length]) for row, length in zip(rows, lengths, strict=True))
    ):
        raise InputError(
            f"{matrix.file}: every row starts in the first column and is one cell shorter than the "
            "last, so the triangle seems to have slid left; put back the empty cells"
        )
