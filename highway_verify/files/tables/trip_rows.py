"""The rows of a list of trips, without the totals, captions and footnotes among them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from sys import intern

from highway_verify.files.limits import MAX_CUSTOMERS, check_limit
from highway_verify.files.tables.cells import Cells, count_cells, is_none, is_word
from highway_verify.files.tables.columns import find_columns
from highway_verify.files.tables.labels import is_total, key, listed
from highway_verify.files.tables.layout import Table
from highway_verify.files.tables.options import Note, TableOptions
from highway_verify.files.wording import at, quoted
from highway_verify.model.errors import InputError

# A trip in a row with another separator, which must not pass for a footnote.
_UNSPLIT_TRIP = re.compile(r"^[\d\s.,;|]+$|[;|\t,].*[;|\t,]\s*\S*\d\S*$|#")


@dataclass(frozen=True)
class TripRows:
    """Each row's number, and its first, last, valuation and perhaps count, still as text."""

    separator: str
    headers: list[str]
    groups: list[Cells]
    rows: list[tuple[int, tuple[str, ...]]]


def gather(table: Table, options: TableOptions, note: Note) -> TripRows:
    with at(f"row {table.header_row or 1}"):
        columns = find_columns(table.header, options.named_columns)
    unused = [name for i, name in enumerate(table.header) if name and i not in columns.values()]
    if unused:
        counts = "" if "count" in columns else "; with no count, each row is one customer"
        note(f"columns not used: {listed([quoted(name) for name in unused])}{counts}")

    headers = [table.header[i] for i in columns.values()]
    labels = [
        str(i + 1) + (f" ({quoted(name)})" if name else "")
        for i, name in zip(columns.values(), headers, strict=True)
    ]
    groups = [Cells(True), Cells(True), Cells(False), count_cells(options.round_counts)]
    del groups[len(columns) :]
    rows = []
    for number, texts in _trips(table, list(columns.values()), options, note):
        for text, cells, label in zip(texts, groups, labels, strict=True):
            if text not in cells.places:
                cells.places[text] = number, label
        rows.append((number, texts))
        check_limit(len(rows), MAX_CUSTOMERS, "customer rows")
    if not rows:
        raise InputError(f"there are no customers below the header in row {table.header_row}")
    return TripRows(table.separator, headers, groups, rows)


def _trips(
    table: Table, positions: list[int], options: TableOptions, note: Note
) -> Iterator[tuple[int, tuple[str, ...]]]:
    width, left_out = len(table.header), options.left_out
    between_places = options.stops is not None or options.ends == "junctions"
    dropped: dict[str, list[str]] = {}
    is_first = True
    for number, cells in table.rows:
        if len(cells) > width:
            raise InputError(
                f"row {number}, column {len(cells)}: {quoted(cells[-1])} has no header; "
                f"a number with {table.separator or ','!r} in it needs quotes"
            )
        cells = cells + [""] * (width - len(cells))
        texts = tuple([intern(cells[i]) for i in positions])
        if all(map(is_none, texts)):
            continue
        first, last = texts[:2]
        reason = None
        if not (first.isdigit() and last.isdigit()):
            reason = _no_trip(cells, texts, table.header, is_first)
        if left_out and not left_out.isdisjoint((key(first), key(last))):
            reason = "by --leave-out"
        elif not reason and first and last and _is_empty_trip(texts, between_places):
            reason = "with no " + ("fare" if is_none(texts[2]) else "count")
        is_first = False
        if reason:
            dropped.setdefault(reason, []).append(str(number))
        else:
            yield number, texts
    for reason, numbers in dropped.items():
        note(f"left out {reason}: row{'s' * (len(numbers) > 1)} {listed(numbers)}")


def _no_trip(
    cells: list[str], texts: tuple[str, ...], header: list[str], is_first: bool
) -> str | None:
    """What a row is, if it is not a trip."""
    first, last, valuation, *_ = texts
    if any(map(is_total, (first, last) if first and last else cells)):
        return "as a total"
    is_second_header = is_first and is_word(valuation) and not re.search(r"\d", "".join(texts))
    if cells == header or is_second_header:
        return "as a header"
    content = [cell for cell in cells if cell]
    if content == cells[:1] and is_word(cells[0]) and not _UNSPLIT_TRIP.search(cells[0]):
        return "as a caption or footnote"
    return None


def _is_empty_trip(texts: tuple[str, ...], between_places: bool) -> bool:
    """Whether nobody pays. Among items only a dash says so, and a blank is taken for a slip."""
    if not between_places:
        return bool(texts[-1]) and is_none(texts[-1])
    return is_none(texts[-1]) or (is_none(texts[2]) and (texts[3] == "0" or texts[0] == texts[1]))
