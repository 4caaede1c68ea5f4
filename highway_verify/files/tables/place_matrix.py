"""An instance from a matrix of fares between named places, and perhaps one of counts."""

from collections.abc import Iterator
from itertools import pairwise

from highway_verify.files.tables.labels import key, listed, perhaps
from highway_verify.files.tables.margins import Line
from highway_verify.files.tables.matrix import Matrix
from highway_verify.files.tables.options import Note, TableOptions
from highway_verify.files.tables.order import order_of, refuse_shifted_triangle
from highway_verify.files.tables.places import Places
from highway_verify.files.tables.stops import read_stops
from highway_verify.files.text import name_of
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show


class _ByPlace:
    """A matrix, looked up by the numbers of two places."""

    def __init__(self, matrix: Matrix, places: Places, source: str) -> None:
        self.matrix = matrix
        self.origins = _numbers(matrix, matrix.rows, places, source)
        self.destinations = _numbers(matrix, matrix.columns, places, source)
        self._row = {place: i for i, place in enumerate(self.origins)}
        self._column = {place: i for i, place in enumerate(self.destinations)}

    def get(self, origin: int, destination: int) -> Number | None:
        row, column = self._row.get(origin), self._column.get(destination)
        return None if row is None or column is None else self.matrix.values[row][column]

    def filled(self) -> Iterator[tuple[int, int, Number]]:
        for row, column, value in self.matrix.filled():
            yield self.origins[row], self.destinations[column], value


def instance_from_place_matrices(
    valuations: Matrix, counts: Matrix | None, options: TableOptions, note: Note
) -> tuple[Instance, Places]:
    """Without counts, each cell that is neither blank nor 0 is one customer."""
    for matrix in filter(None, (valuations, counts)):
        matrix.refuse_negatives()
        refuse_shifted_triangle(matrix)
    if options.stops is None:
        names = tuple(order_of(valuations, note))
        is_cycle = options.topology == "cycle"
        places = Places("cycle" if is_cycle else "line", names, options.ends == "items")
    else:
        used = [line.name for line in (*valuations.rows, *valuations.columns)]
        places = read_stops(options, used, note)
    source = valuations.file if options.stops is None else name_of(options.stops)
    fares = _ByPlace(valuations, places, source)
    if options.ends is None and options.stops is None:
        _refuse_numbered_zones(fares, places)
    _describe(fares, places, options, note)

    both_ways = [(a, b, fare) for a, b, fare in fares.filled() if a < b and fares.get(b, a)]
    if unequal := [(a, b, fare) for a, b, fare in both_ways if fares.get(b, a) != fare]:
        a, b, fare = unequal[0]
        note(
            f"the fare depends on the direction for {len(unequal):,} of {len(both_ways):,} pairs: "
            f"{places.names[a - 1]} to {places.names[b - 1]} is {show(fare)}, and back "
            f"{show(fares.get(b, a) or 0)}. Each trip is taken to run from its row to its column"
        )
    if counts is None:
        trips = ((a, b, fare, 1) for a, b, fare in fares.filled())
        return places.instance(trips, options.way, note), places
    people = _ByPlace(counts, places, source)
    joined = _joined(fares, people, places, not both_ways, note)
    return places.instance(joined, options.way, note), places


def _numbers(matrix: Matrix, lines: list[Line], places: Places, source: str) -> list[int]:
    for line in lines:
        if key(line.name) not in places.numbers:
            raise InputError(
                f"{matrix.file}: {line} is not a place of {source}"
                f"{perhaps(line.name, places.names)}; spell the two alike, or give "
                f"--leave-out {line.name[:40]!r}"
            )
    return [places.numbers[key(line.name)] for line in lines]


def _refuse_numbered_zones(fares: _ByPlace, places: Places) -> None:
    if all(map(str.isdigit, places.names)) and any(a == b for a, b, _ in fares.filled()):
        raise InputError(
            f"{fares.matrix.file}: the places are numbers and the diagonal has fares, so they may "
            "be items or junctions; give --ends items or --ends junctions"
        )


def _describe(fares: _ByPlace, places: Places, options: TableOptions, note: Note) -> None:
    if options.stops is not None:
        return
    names = places.names
    note(
        f"read as a matrix of {len(names):,} {'items' if places.are_items else 'junctions'}, in "
        f"the header's order from {quoted(names[0])} to {quoted(names[-1])}"
    )
    if places.topology == "line":
        steps = []
        for origin in range(1, len(names) + 1, 1 + len(names) // 50):
            for onward in (range(origin + 1, len(names) + 1), range(origin - 1, 0, -1)):
                along = (fares.get(origin, to) or fares.get(to, origin) for to in onward)
                steps += [near > far for near, far in pairwise(filter(None, along))]
        if 8 * sum(steps) > len(steps):
            note(
                "in that order, a longer trip often costs less; if the header is alphabetical or "
                "the route branches, give --stops"
            )


def _joined(
    fares: _ByPlace, people: _ByPlace, places: Places, is_triangle: bool, note: Note
) -> Iterator[tuple[int, int, Number, int]]:
    """A triangle gives each fare once, for both directions."""
    counted = {*people.origins, *people.destinations}
    if absent := sorted({*fares.origins, *fares.destinations} - counted):
        names = listed([quoted(places.names[place - 1]) for place in absent])
        note(f"{people.matrix.file} lacks these places, so nobody starts or ends there: {names}")
    for row, column, count in people.matrix.filled():
        origin, destination = people.origins[row], people.destinations[column]
        fare = fares.get(origin, destination)
        if is_triangle and not fare and (back := fares.get(destination, origin)) is not None:
            fare = back
        if fare is None and (origin != destination or places.are_items):
            raise InputError(
                f"{people.matrix.place(row, column)}: {count} customers go from "
                f"{quoted(places.names[origin - 1])} to {quoted(places.names[destination - 1])}, "
                f"and {fares.matrix.file} has no fare for that trip"
            )
        yield origin, destination, fare or 0, int(count)
