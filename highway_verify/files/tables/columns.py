"""Which column of a table is which, from the names in its header."""

import re
import shlex
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache

from highway_verify.files.tables.cells import CURRENCY_CODES
from highway_verify.files.tables.labels import key, listed, perhaps, tidy
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError

REQUIRED = ("first", "last", "valuation")
SYNONYMS = {
    "first": ("from", "start", "begin", "origin", "entry", "source"),
    "last": ("to", "end", "finish", "destination", "dest", "exit", "target"),
    "valuation": ("value", "budget", "fare", "toll", "price", "bid", "wtp", "willingness to pay"),
    "count": (
        *("counts", "quantity", "qty", "customers", "people", "passengers", "drivers"),
        *("vehicles", "cars", "trips", "demand", "volume", "frequency", "multiplicity"),
    ),
}
_MEANING = {name: field for field, names in SYNONYMS.items() for name in (field, *names)}
_FILLERS = {"item", "segment", "max", "number", "num", "no", "n", "of", "in", *CURRENCY_CODES}
_STATIONS = {"station", "stop", "junction", "interchange", "plaza", "gate", "node", "place"}
_PLACE_WORDS = {*_STATIONS, "zone", "point", "name"}
_JUNCTION_WORDS = {*_STATIONS, "entry", "exit", "origin", "destination", "dest"}
# Each may hold counts, or as well a row's number or a valuation.
_PERHAPS_COUNTS = {"n", "num", "number", "cnt", "freq", "amount", "weight", "traffic", "flow"}
_BRACKETS = re.compile(r"[(\[].*")
_SCALED = re.compile(r"000|thousand|million|hundred|%|\b[km]\b", re.IGNORECASE)


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub("", name[:100]))
    return re.findall(r"[^\W_]+", spaced.lower())


@lru_cache(maxsize=2**12)
def meaning(name: str) -> str | None:
    """The field that a column of this name holds, whatever its case, spacing and unit."""
    words = [word for word in _words(name) if word not in _FILLERS]
    return _MEANING.get(" ".join(words)) or _MEANING.get("".join(words))


def _loose_meaning(name: str) -> str | None:
    """As `meaning`, for a header that also says what kind of place it holds: Entry Plaza."""
    return meaning(" ".join(word for word in _words(name) if word not in _PLACE_WORDS))


def names_places(name: str) -> bool:
    """Whether a header says no more than that places stand below it: Station, From."""
    words = {word.removesuffix("s") for word in _words(name)}
    return _loose_meaning(name) in ("first", "last") or set() < words <= _PLACE_WORDS


def fields_in(header: Sequence[str], named: Mapping[str, str], loosely: bool) -> int:
    """How many of the required fields a row names, by our words or by those of `--columns`."""
    found = {(_loose_meaning if loosely else meaning)(name) for name in header} - set(named)
    for field, name in named.items():
        if not _is_position(name, header) and key(name) in map(key, header):
            found.add(field)
    return len(found.intersection(REQUIRED))


def find_columns(header: Sequence[str], named: Mapping[str, str]) -> dict[str, int]:
    """The position of each field. `named` outranks a field's own name, and that its synonyms."""
    columns = {
        field: _position(header, name)
        for field, name in named.items()
        if field != "count" or name not in ("", "none")
    }
    if len(set(columns.values())) < len(columns):
        raise InputError("--columns gives one column for two fields")
    for field in SYNONYMS:
        free = {i: name for i, name in enumerate(header) if i not in columns.values()}
        if field not in named and (position := _recognised(field, free)) is not None:
            columns[field] = position
    if missing := [field for field in REQUIRED if field not in columns]:
        raise InputError(_unknown_columns(header, columns, missing))
    if "count" not in columns and not named:
        for position, name in enumerate(header):
            if position not in columns.values() and _may_hold_counts(name):
                raise InputError(
                    f"column {position + 1} ({quoted(name)}) may or may not be the number of "
                    f"customers in a row; give --columns count={position + 1} if it is, and "
                    "--columns count=none if it is not"
                )
    elif "count" in columns.keys() - named and _SCALED.search(name := header[columns["count"]]):
        raise InputError(
            f"the column {quoted(name)} seems scaled; give plain counts, or "
            f"--columns count={columns['count'] + 1} to take them as they stand"
        )
    return {field: columns[field] for field in SYNONYMS if field in columns}


def suggests_junctions(first: str, last: str, has_one_item_trip: bool) -> bool:
    """Whether the headers of the two ends are those of a table of entries and exits."""
    words = {*_words(first), *_words(last)}
    if words & {"item", "segment", "zone"}:
        return False
    return bool(words & _JUNCTION_WORDS) or not (has_one_item_trip or "first" in words)


def _is_position(name: str, header: Sequence[str]) -> bool:
    return name in map(str, range(1, len(header) + 1))


def _position(header: Sequence[str], name: str) -> int:
    matches = [i for i, cell in enumerate(header) if cell and key(cell) == key(name)]
    if len(matches) > 1:
        raise InputError(f"several columns are named {quoted(name)}; give --columns its number")
    if matches:
        return matches[0]
    if _is_position(name, header):
        return int(name) - 1
    raise InputError(
        f"--columns names {quoted(name)}{perhaps(name, header)}, and the columns are "
        + listed([quoted(cell) for cell in header])
    )


def _recognised(field: str, free: Mapping[int, str]) -> int | None:
    candidates = [i for i, name in free.items() if meaning(name) == field]
    candidates = [i for i in candidates if _words(free[i]) == [field]] or candidates
    if not candidates and field in REQUIRED:
        candidates = [i for i, name in free.items() if _loose_meaning(name) == field]
    if len(candidates) > 1:
        one, other = (f"{i + 1} ({quoted(free[i])})" for i in candidates[:2])
        raise InputError(
            f"columns {one} and {other} could each be {field!r}; choose one, as with "
            f"--columns {field}={candidates[0] + 1}"
        )
    return candidates[0] if candidates else None


def _unknown_columns(header: Sequence[str], columns: dict[str, int], missing: list[str]) -> str:
    unknown = [i for i, name in enumerate(header) if name and i not in columns.values()]
    guess = columns | dict(zip(missing, unknown, strict=False))
    example = ",".join(
        f"{field}={tidy(header[guess[field]])[:40] if field in guess else 'HEADER'}"
        for field in SYNONYMS
        if field in REQUIRED or field in guess
    )
    names = listed([quoted(header[i]) for i in unknown])
    return (
        f"no column is named {' or '.join(map(repr, missing))}"
        + (f", and these names are not known: {names}" if unknown else "")
        + f"; say which column is which, as with --columns {shlex.quote(example)}"
    )


def _may_hold_counts(name: str) -> bool:
    words = _words(name)
    return (
        "".join(words) in _PERHAPS_COUNTS
        or any(_MEANING.get(word) == "count" for word in words)
        or any(len(word) < 7 and get_close_matches(word, ["count"], cutoff=0.8) for word in words)
    )
