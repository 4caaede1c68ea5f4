"""From the bytes of a table, and the files that go with it, to an instance."""

from highway_verify.files.tables.csv_rows import splittings
from highway_verify.files.tables.customer_table import instance_from_trips
from highway_verify.files.tables.frame import Frame
from highway_verify.files.tables.item_matrix import instance_from_item_matrices, numbers_items
from highway_verify.files.tables.labels import key, listed
from highway_verify.files.tables.layout import Table, find_layout
from highway_verify.files.tables.matrix import Matrix, read_matrix
from highway_verify.files.tables.options import Note, TableOptions
from highway_verify.files.tables.place_matrix import instance_from_place_matrices
from highway_verify.files.tables.places import Places
from highway_verify.files.tables.trip_rows import gather
from highway_verify.files.tables.workbook import Workbook
from highway_verify.files.text import ZIP_START, decode, name_of, needs_a_guess, read_bytes
from highway_verify.files.wording import at, quoted
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance


def read_table(
    file: str, data: bytes, options: TableOptions, note: Note
) -> tuple[Instance, Places | None]:
    """The places are None where the table numbers its items."""
    instance, places = _read(file, data, options, note)
    if options.way and places is None:
        raise InputError("--way goes with junctions or named places; give --ends junctions")
    has_accents = places and not all(map(str.isascii, places.names))
    if has_accents and options.encoding is None and needs_a_guess(data):
        note(f"{file} is not UTF-8; if the names look wrong, give --encoding")
    return instance, places


def _read(
    file: str, data: bytes, options: TableOptions, note: Note
) -> tuple[Instance, Places | None]:
    with at(file):
        if options.topology == "tree" and options.stops is None:
            raise InputError(
                "a table does not hold a tree's links; give them with --stops FILE, two places a "
                "line, or write the tree as JSON"
            )
        layout = _layout(data, "--sheet", options.sheet, options, note)
        if isinstance(layout, Table) and options.counts is None:
            return instance_from_trips(gather(layout, options, note), options, note)
        valuations = _matrix(file, layout, options, note, of_counts=False)
    counts = None
    if options.counts is not None:
        with at(name := name_of(options.counts)):
            data = read_bytes(options.counts)
            layout = _layout(data, "--counts-sheet", options.counts_sheet, options, note)
            counts = _matrix(name, layout, options, note, of_counts=True)

    result: tuple[Instance, Places | None]
    if numbers_items(valuations) and options.stops is None and options.ends != "junctions":
        result = instance_from_item_matrices(valuations, counts, options, note), None
    else:
        result = instance_from_place_matrices(valuations, counts, options, note)
    if counts is None:
        note("each cell is one customer's valuation; give --counts for how many there are")
    return result


def _matrix(
    file: str, layout: Table | Frame, options: TableOptions, note: Note, *, of_counts: bool
) -> Matrix:
    if isinstance(layout, Table):
        raise InputError(
            "--counts goes with matrices, and this file has one row a trip; a list of trips takes "
            "its counts in a column"
        )
    return read_matrix(file, layout, options, note, of_counts=of_counts)


def _layout(
    data: bytes, flag: str, sheet: str | None, options: TableOptions, note: Note
) -> Table | Frame:
    if not data.startswith(ZIP_START):
        if sheet is not None:
            raise InputError(f"{flag} goes with an .xlsx workbook, and this file is text")
        return find_layout(splittings(decode(data, options.encoding)), options.named_columns)

    book = Workbook(data, options.decimal)
    if sheet is None:
        sheet = _only_table(book, flag)
        if len(book.names) > 1:
            note(f"read the sheet {quoted(sheet)}, the only visible one with a table; see {flag}")
    elif sheet not in book.names:
        if not (alike := [name for name in book.names if key(name) == key(sheet)]):
            names = listed([quoted(name) for name in book.names])
            raise InputError(f"there is no sheet {quoted(sheet)}; {flag} takes one of {names}")
        sheet = alike[0]
    return find_layout([book.sheet(sheet, note)], options.named_columns)


def _only_table(book: Workbook, flag: str) -> str:
    """A sheet with figures in several rows counts as a table, whether we can read it or not."""
    tables = book.visible
    if len(tables) > 1:
        tables = [name for name in tables if book.has_figures(name)]
    if len(tables) != 1:
        names = listed([quoted(name) for name in tables or book.names])
        raise InputError(f"the workbook has several sheets; choose with {flag} among {names}")
    return tables[0]
