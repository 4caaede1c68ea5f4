"""The file of `--stops`: one place a line for a line or cycle, or two for the links of a tree."""

import csv
import re
from collections.abc import Collection

from highway_verify.files.limits import MAX_ITEMS, check_limit
from highway_verify.files.tables.columns import names_places
from highway_verify.files.tables.labels import key, listed, tidy
from highway_verify.files.tables.options import Note, TableOptions
from highway_verify.files.tables.places import Places
from highway_verify.files.tables.sheet import Row, content_of
from highway_verify.files.text import name_of, read_text
from highway_verify.files.wording import at, quoted
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Topology

_ARROW = r"\s+(?:--?|\u2013|\u2014|<?->)\s+"


def read_stops(options: TableOptions, used: Collection[str], note: Note) -> Places:
    """`used` are the table's names. They show whether "Salem, OR" is one place or a link."""
    assert options.stops is not None
    wanted = set(map(key, used))
    with at(name_of(options.stops)):
        rows = _rows(read_text(options.stops, options.encoding), wanted)
        while rows and _is_heading(rows[0][1], len(rows[-1][1]), wanted):
            del rows[0]
        if not rows:
            raise InputError("the file names no place")
        check_limit(len(rows), MAX_ITEMS, "stops")
        width = 2 if len(rows[0][1]) > 1 else 1
        for number, cells in rows:
            if len(cells) != width or not all(cells):
                names = "two names" if width == 2 else "one name"
                raise InputError(
                    f"line {number} should have {names}; give one "
                    "place a line for a line or cycle, or two a line for the links of a tree"
                )
        places = (_tree if width == 2 else _in_order)(rows, options)
    if idle := [quoted(name) for name in places.names if key(name) not in wanted]:
        note(f"these stops are not in the table: {listed(idle)}")
    return places


def _is_heading(cells: list[str], width: int, wanted: set[str]) -> bool:
    names_none = wanted.isdisjoint(map(key, cells))
    return names_none and (len(cells) != width or all(map(names_places, cells)))


def _rows(text: str, wanted: set[str]) -> list[Row]:
    """The lines, split in the way that yields the most of the table's names."""
    lines = [line.strip() for line in text.splitlines()]
    try:
        splittings = [
            [next(csv.reader([line], delimiter=mark, skipinitialspace=True), []) for line in lines]
            for mark in "\t;,|"
        ]
    except csv.Error as error:
        raise InputError(f"the file is not a list of places ({error})") from None
    splittings += [[re.split(mark, line) for line in lines] for mark in (_ARROW, r"\s+")]
    candidates = [
        [
            (number, cells)
            for number, (line, raw) in enumerate(zip(lines, split, strict=True), 1)
            if not line.startswith("# ") and (cells := content_of(raw)) and line.strip(",;|")
        ]
        for split in splittings
    ]
    return max(candidates, key=lambda rows: len(wanted & {key(c) for _, r in rows for c in r}))


def _in_order(rows: list[Row], options: TableOptions) -> Places:
    if options.topology == "tree":
        raise InputError("a tree needs two places a line, the ends of each link")
    topology: Topology = "cycle" if options.topology == "cycle" else "line"
    closed = len(rows) > 2 and key(rows[0][1][0]) == key(rows[-1][1][0])
    if closed and topology == "line":
        raise InputError("the last place is the first again; give --topology cycle for a ring")
    lines: dict[str, int] = {}
    for number, (name,) in rows[: len(rows) - closed]:
        if (earlier := lines.setdefault(key(name), number)) != number:
            raise InputError(
                f"lines {earlier} and {number} are both {quoted(name)}; if the route branches, "
                "give two places a line, the ends of each link"
            )
    names = tuple(tidy(name) for _, (name,) in rows[: len(lines)])
    return Places(topology, names, options.ends == "items")


def _tree(rows: list[Row], options: TableOptions) -> Places:
    if options.topology not in (None, "tree"):
        raise InputError(
            f"two places a line are the links of a tree; a {options.topology} takes one a line"
        )
    numbers: dict[str, int] = {}
    names: list[str] = []
    # Each place's piece of the network so far. The smaller piece joins the larger.
    piece: dict[int, list[int]] = {}
    links = []
    for line, cells in rows:
        for name in cells:
            if key(name) not in numbers:
                names.append(tidy(name))
                numbers[key(name)], piece[len(names)] = len(names), [len(names)]
        one, other = (numbers[key(name)] for name in cells)
        if piece[one] is piece[other]:
            raise InputError(
                f"line {line}: {quoted(cells[0])} and {quoted(cells[1])} are joined already, and a "
                "tree has no loop; for a ring give one place a line and --topology cycle"
            )
        smaller, larger = sorted((piece[one], piece[other]), key=len)
        larger += smaller
        piece.update(dict.fromkeys(smaller, larger))
        links.append((one, other))
    if apart := [name for number, name in enumerate(names, 1) if piece[number] is not piece[1]]:
        raise InputError(
            f"no links join {quoted(apart[0])} to {quoted(names[0])}; two cells a line are read as "
            "the links of a tree, and a line or cycle takes only a name on each line"
        )
    return Places("tree", tuple(names), options.ends == "items", tuple(links))
