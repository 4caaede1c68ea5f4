"""What a sheet holds: a list of trips under a header, or a matrix."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from highway_verify.files.limits import MAX_MATRIX_ITEMS, MAX_TITLE_ROWS, check_limit
from highway_verify.files.tables.cells import is_figure, is_word
from highway_verify.files.tables.columns import REQUIRED, fields_in
from highway_verify.files.tables.frame import Frame, find_frame
from highway_verify.files.tables.labels import listed
from highway_verify.files.tables.sheet import Row, Sheet, cell_at
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError

_MAX_MATRIX_ROWS = MAX_MATRIX_ITEMS + 3 * MAX_TITLE_ROWS
_NO_HEADER = (
    "no header found: a list of trips needs the columns first, last and valuation, or their "
    "numbers as in --columns first=1,last=2,valuation=3; a matrix needs the same places along "
    "its top and down its side"
)


@dataclass(frozen=True)
class Table:
    """A list of trips. `header_row` is 0 if the file has no header."""

    separator: str
    header_row: int
    header: list[str]
    rows: Iterator[Row]


def find_layout(splittings: Sequence[Sheet], named: Mapping[str, str]) -> Table | Frame:
    """The first that fits of: a header with our names, a matrix, a header with other names."""
    tops, faults = {}, []
    for sheet in splittings:
        top: list[Row] = []
        try:
            for row in islice(sheet.skim(), MAX_TITLE_ROWS + 1):
                top.append(row)
                if len(row[1]) > 2 and fields_in(row[1], named, False) == len(REQUIRED):
                    break
        except InputError as fault:
            faults.append(fault)
        tops[sheet] = top

    fields, number, sheet = _likeliest_header(tops, named, loosely=False)
    if fields == len(REQUIRED):
        return _table(sheet, number)
    if not named and (frame := _matrix(tops)):
        return frame
    fields, number, sheet = _likeliest_header(tops, named, loosely=True)
    if fields > 1:
        return _table(sheet, number)
    if faults and not any(len(cells) > 2 for top in tops.values() for _, cells in top):
        raise faults[0]
    return _under_unknown_header(tops, named)


def _likeliest_header(
    tops: Mapping[Sheet, list[Row]], named: Mapping[str, str], loosely: bool
) -> tuple[int, int, Sheet]:
    """How many required fields the best row names, its number, and its splitting."""
    candidates = (
        (fields_in(cells, named, loosely), number, sheet)
        for sheet, top in tops.items()
        for number, cells in top
        if len(cells) > 1
    )
    none = 0, 0, next(iter(tops))
    return max(candidates, key=lambda c: (c[0], -c[1], c[2].separator), default=none)


def _table(sheet: Sheet, header_row: int) -> Table:
    rows = sheet.rows()
    number, cells = next(rows)
    while number < header_row:
        if sum(cell.replace(".", "").replace(",", "").isdecimal() for cell in cells) > 2:
            raise InputError(f"row {number} looks like data, but the header is row {header_row}")
        number, cells = next(rows)
    return Table(sheet.separator, number, cells, rows)


def _matrix(tops: Mapping[Sheet, list[Row]]) -> Frame | None:
    found = []
    for sheet, top in tops.items():
        if any(len(cells) > 1 for _, cells in top) and not _splits_numbers(sheet, top):
            rows = list(islice(sheet.skim(), _MAX_MATRIX_ROWS))
            if frame := find_frame(rows, sheet.separator):
                found.append((frame, sheet))
    if not found:
        return None
    frame, sheet = max(found, key=lambda pair: pair[0].fit)
    if sum(1 for _ in sheet.rows()) > _MAX_MATRIX_ROWS:  # This also checks the quotes.
        raise InputError(f"the matrix is over the limit of {MAX_MATRIX_ITEMS:,} places")
    return frame


def _splits_numbers(sheet: Sheet, top: list[Row]) -> bool:
    """Whether the commas are decimal marks, as another separator in most rows shows."""
    others = sum(not set(";\t|").isdisjoint("".join(cells)) for _, cells in top)
    return sheet.separator == "," and 2 * others > len(top)


def _under_unknown_header(tops: Mapping[Sheet, list[Row]], named: Mapping[str, str]) -> Table:
    """The header is the fullest row of words above the first figures."""
    sheet = max(
        tops, key=lambda s: (sum(len(cells) > 2 for _, cells in tops[s]), s.separator != ",")
    )
    wide = [(number, cells) for number, cells in tops[sheet] if len(cells) > 2]
    start = next((i for i, (_, cells) in enumerate(wide) if any(map(is_figure, cells))), len(wide))
    if start:
        number, header = max(reversed(wide[:start]), key=lambda row: sum(map(bool, row[1])))
        if not named:
            _refuse_unlike_edges(number, header, wide[start:])
        return _table(sheet, number)
    if wide and named:
        rows = (row for row in sheet.rows() if row[0] >= wide[0][0])
        return Table(sheet.separator, 0, [""] * len(wide[0][1]), rows)
    if wide and not wide[0][1][0]:
        check_limit(len(wide[0][1]) - 1, MAX_MATRIX_ITEMS, "places in a matrix")
        _refuse_unlike_edges(*wide[0], wide[1:])
    raise InputError(_NO_HEADER)


def _refuse_unlike_edges(number: int, header: list[str], below: list[Row]) -> None:
    """A block of figures between two edges of labels is meant as a matrix."""
    if below and not any(map(is_word, below[0][1][1:])) and is_word(below[0][1][0]):
        top = listed([quoted(cell) for cell in header[1:] if cell])
        side = listed([quoted(cell_at(cells, 0)) for _, cells in below])
        raise InputError(
            f"row {number} reads as the top of a matrix, but its names ({top}) are not those down "
            f"the side ({side}); spell them alike, or give --columns if each row is one trip"
        )
