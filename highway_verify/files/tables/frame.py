"""Finding a matrix among a sheet's rows: the same names along one edge and down another."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, product

from highway_verify.files.limits import MAX_TITLE_ROWS
from highway_verify.files.tables.cells import is_amount, is_figure, is_none, is_word
from highway_verify.files.tables.labels import counts_from_one, is_aside, is_total, key
from highway_verify.files.tables.sheet import Row, cell_at

_LABEL_COLUMNS = range(8)
_SAMPLE = 20


@dataclass(frozen=True)
class Frame:
    """`header[i]` names the i-th cell of each row, and `labels[i]` names `rows[i]`.

    The cells before the one at `start` are the margin. `fit` ranks frames: one with words for
    names comes first, and then the one with more names on both edges.
    """

    separator: str
    header: list[str]
    start: int
    labels: list[str]
    rows: list[Row]
    fit: tuple[bool, int]


def find_frame(rows: list[Row], separator: str) -> Frame | None:
    """The names stand along the top or the bottom and down one side, or on the diagonal."""
    frames = [*_under_a_header(rows, separator, 1), *_under_a_header(rows[::-1], separator, -1)]
    frames += _labelled_on_the_right(rows, separator)
    frames += _staircases(rows, separator)
    return max(frames, key=lambda frame: frame.fit, default=None)


def _under_a_header(rows: list[Row], separator: str, direction: int) -> Iterator[Frame]:
    for column in _LABEL_COLUMNS:
        labels = [cell_at(cells, column) for _, cells in rows]
        last_row = {key(label): position for position, label in enumerate(labels) if label}
        for position, (_, header) in enumerate(rows[: MAX_TITLE_ROWS + 1]):
            below, side = rows[position + 1 :], labels[position + 1 :]
            if column == 0 and direction == 1 and _lacks_corner(header, side, below):
                header = ["", *header]
            names = [cell for cell in header[column + 1 :] if cell]
            if len(names) < 2 or (is_figure(header[column]) and is_figure(names[0])):
                continue  # A row of figures
            if not any(last_row.get(key(name), 0) > position for name in names[:_SAMPLE]):
                continue
            keys = {key(name) for name in names if not (is_total(name) or is_aside(name))}
            shared = {name for name in keys if last_row.get(name, 0) > position}
            fit = any(map(is_word, shared)), len(shared)
            if len(shared) < max(1, len(keys) - 1 if len(shared) < 3 else len(keys) / 2):
                continue
            if not fit[0] and (direction < 0 or any(map(_is_data, rows[:position]))):
                continue  # Numbers alone are a header only at the top.
            if _figures(header, side, below, shared):
                yield Frame(
                    separator, header, column + 1, side[::direction], below[::direction], fit
                )


def _labelled_on_the_right(rows: list[Row], separator: str) -> Iterator[Frame]:
    """The last column is read as if it stood first, and the cells keep their positions."""
    last = max((len(cells) for _, cells in rows), default=1) - 1
    turned = [(number, [cell_at(cells, last), *cells[:last]]) for number, cells in rows]
    for frame in _under_a_header(turned, separator, 1):
        if frame.start == 1 and frame.fit[0]:
            body = [(number, cells[1:]) for number, cells in frame.rows]
            yield replace(frame, header=frame.header[1:], start=0, rows=body)


def _is_data(row: Row) -> bool:
    return sum(map(is_figure, row[1])) > 2


def _lacks_corner(header: list[str], side: list[str], below: list[Row]) -> bool:
    """Whether the first cell of the header names a column, as in a file written by R."""
    if is_figure(header[0]):
        if list(map(key, side[: len(header)])) != list(map(key, header)):
            return False
        return counts_from_one(header) or any(len(cells) > len(header) for _, cells in below)
    if not header[0] or is_total(header[0]) or is_aside(header[0]):
        return False
    if key(header[0]) in map(key, side):
        in_step = list(map(key, header[:2])) == list(map(key, side[:2]))
        return in_step or any(len(cells) > len(header) for _, cells in below)
    is_triangle = all(len(cells) == n for n, (_, cells) in enumerate(below[: len(header)], 2))
    return is_triangle and len(below) >= len(header) and header[1:] == side[: len(header) - 1]


def _figures(header: list[str], side: list[str], below: list[Row], shared: set[str]) -> bool:
    """Whether the names cross in figures. In a list of trips they cross in more names."""
    columns = [i for i, name in enumerate(header) if i and key(name) in shared][:_SAMPLE]
    rows = (row for row in zip(side, below, strict=True) if key(row[0]) in shared)
    crossings = [
        cell_at(cells, i)
        for label, (_, cells) in islice(rows, _SAMPLE)
        for i in columns
        if (len(shared) == 1 and header[0])
        or not key(label) == key(header[i]) == key(cell_at(cells, i))
    ]
    is_doubtful = header[0] or not any(map(is_word, shared))
    if len(shared) == 1 and is_doubtful and any(set(cell) & set("123456789") for cell in crossings):
        return False  # One name twice is too little to go by, unless it crosses as on a diagonal.
    names = sum(is_word(c) and (key(c) in shared or not is_amount(c)) for c in crossings)
    return 4 * names <= len(crossings)


def _is_staircase(names: list[str], square: list[list[str]]) -> bool:
    """Whether the diagonal is mostly words, and the rest of the square mostly figures.

    The diagonal of a list of trips can be words too, but then so are their whole columns.
    """
    trips = [cell for i, row in enumerate(square) for j, cell in enumerate(row) if i != j and cell]
    slips = list(filter(is_word, trips))
    return (
        len(set(names)) == len(names) > 2
        and all(is_word(name) or name.isdigit() for name in names)
        and 2 * sum(map(is_word, names)) > len(names)
        and any(map(is_figure, trips))
        and len(slips) <= (max(1, len(trips) / 3) if all(map(is_word, names)) else 0)
        and set(slips).isdisjoint(names)
    )


def _staircases(rows: list[Row], separator: str) -> Iterator[Frame]:
    for top, start in product(range(min(len(rows), MAX_TITLE_ROWS + 1)), _LABEL_COLUMNS):
        corner = cell_at(rows[top][1], start)
        if not is_word(corner) or is_aside(corner):
            continue
        names: list[str] = []
        for _, cells in rows[top:]:
            if is_none(name := cell_at(cells, start + len(names))):
                break
            names.append(name)
        size = min(len(names), _SAMPLE)
        if _is_staircase(names, [row[start : start + size] for _, row in rows[top : top + size]]):
            rest = [cell_at(cells, start - 1) for _, cells in rows[top + len(names) :]]
            header = [""] * start + names
            body = [(number, list(cells)) for number, cells in rows[top:]]
            for step in range(len(names)):
                body[step][1][start + step] = ""
            yield Frame(
                separator, header, start, names + rest, body, (True, sum(map(is_word, names)))
            )
