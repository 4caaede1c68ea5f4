"""An instance from a list of trips, whose ends are items, numbered junctions or named places."""

from collections import Counter
from typing import Any

from highway_verify.files.limits import MAX_ITEMS
from highway_verify.files.tables.cells import is_word, read_cells
from highway_verify.files.tables.columns import suggests_junctions
from highway_verify.files.tables.labels import key, perhaps
from highway_verify.files.tables.options import Note, TableOptions
from highway_verify.files.tables.places import Places
from highway_verify.files.tables.stops import read_stops
from highway_verify.files.tables.trip_rows import TripRows
from highway_verify.files.text import name_of
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance, Topology


def instance_from_trips(
    table: TripRows, options: TableOptions, note: Note
) -> tuple[Instance, Places | None]:
    ends, amounts = table.groups[:2], table.groups[2:]
    values: list[dict[str, Any]]
    if options.stops is None:
        _refuse_names(table, options)
        values = read_cells(table.groups, table.separator, options.decimal, note)
    else:
        places = read_stops(options, [text for cells in ends for text in cells.places], note)
        values = _numbers_of_stops(table, places, name_of(options.stops))
        values += read_cells(amounts, table.separator, options.decimal, note)
    for counts, cells in zip(values[3:], amounts[1:], strict=True):
        for text, count in counts.items():
            if count < 0:
                raise InputError(f"{cells.place(text)}: the count {count} is negative")
            counts[text] = round(count)

    if options.stops is None:
        if options.ends != "junctions":
            return _between_items(table, values, options, note), None
        places = _numbered_junctions(table, values, options, note)
    rows = (Customer(*map(dict.__getitem__, values, texts)) for _, texts in table.rows)
    trips = [(c.first, c.last, c.valuation, c.count) for c in rows if c.count]
    if repeats := sum(n > 1 for n in Counter(trip[:2] for trip in trips).values()):
        note(f"each row counts, though some trips ({repeats:,}) stand in more than one")
    return places.instance(trips, options.way, note), places


def _refuse_names(table: TripRows, options: TableOptions) -> None:
    """A word in only one column of items is more likely a slip, and is refused as no number."""
    names = [(cells, next(filter(is_word, cells.places), None)) for cells in table.groups[:2]]
    found = [(cells, name) for cells, name in names if name]
    if len(found) > (options.ends != "junctions"):
        cells, name = found[0]
        raise InputError(
            f"{cells.place(name)}: {quoted(name)} is a name, and a list of trips does not show the "
            "order of its places; give --stops FILE, with one place a line in order, or two a line "
            "for the links of a tree"
        )


def _numbers_of_stops(table: TripRows, places: Places, stops: str) -> list[dict[str, Any]]:
    for cells in table.groups[:2]:
        for text in cells.places:
            if not text:
                raise InputError(f"{cells.place(text)}: the cell is empty")
            if key(text) not in places.numbers:
                raise InputError(
                    f"{cells.place(text)}: {quoted(text)} is not a place of {stops}"
                    f"{perhaps(text, places.names)}; add it there, or give "
                    f"--leave-out {text[:40]!r}"
                )
    return [{text: places.numbers[key(text)] for text in c.places} for c in table.groups[:2]]


def _greatest_end(
    table: TripRows, values: list[dict[str, Any]], noun: str, least: int, most: int | None
) -> int:
    """`most` is the greatest that `--items` allows."""
    for cells, value_of in zip(table.groups[:2], values, strict=False):
        for text, end in value_of.items():
            if end < least:
                hint = "; give --ends junctions if the numbers are junctions" * (end == 0)
                fault = f"there is no {noun} {end}: {noun}s count from {least}{hint}"
            elif end > MAX_ITEMS:
                fault = f"{noun} {end} is over the limit of {MAX_ITEMS:,} items"
            elif most is not None and end > most:
                fault = f"{noun} {end} is beyond the {most} {noun}s that --items gives"
            else:
                continue
            raise InputError(f"{cells.place(text)}: {fault}")
    return most or int(max(*values[0].values(), *values[1].values()))


def _between_items(
    table: TripRows, values: list[dict[str, Any]], options: TableOptions, note: Note
) -> Instance:
    topology: Topology = "cycle" if options.topology == "cycle" else "line"
    items = _greatest_end(table, values, "item", 1, options.items)
    customers = []
    for number, texts in table.rows:
        customer = Customer(*map(dict.__getitem__, values, texts))
        if customer.first > customer.last and topology == "line":
            raise InputError(
                f"row {number}, column {table.groups[0].places[texts[0]][1]}: the trip runs back "
                f"from {customer.first} to {customer.last}; give --ends junctions if the numbers "
                "are junctions, or --topology cycle if the trip wraps around. Items of a line "
                "stand with the lesser first"
            )
        if customer.count:
            customers.append(customer)
    if options.items is None and topology == "cycle":
        note(f"the cycle is taken to end at item {items}; give --items if it has more")
    first, last = table.headers[:2]
    has_one_item_trip = any(c.first == c.last for c in customers)
    if options.ends is None and suggests_junctions(first, last, has_one_item_trip):
        note(
            "the ends are read as items, so a trip from 1 to 3 wants three; give --ends junctions "
            "if they number the junctions between segments, or --ends items to drop this note"
        )
    return Instance(topology, items, tuple(customers))


def _numbered_junctions(
    table: TripRows, values: list[dict[str, Any]], options: TableOptions, note: Note
) -> Places:
    """Junctions count from 1, or from 0 if a row names it. `values` then gets their positions."""
    named = {*values[0].values(), *values[1].values()}
    start = 0 if min(named) <= 0 else 1
    is_cycle = options.topology == "cycle"
    most = options.items and start + options.items - is_cycle
    end = _greatest_end(table, values, "junction", start, most)
    for value_of in values[:2]:
        value_of.update({text: number + 1 - start for text, number in value_of.items()})
    if options.items is None and is_cycle:
        note(f"the cycle is taken to end at junction {end}; give --items if it has more")
    if idle := max(named) + 1 - start - len(named):
        note(
            f"the junctions are {start} to {end}, and no trip names {idle:,} of them; give --stops "
            "if the numbers are only labels"
        )
    return Places("cycle" if is_cycle else "line", tuple(map(str, range(start, end + 1))))
