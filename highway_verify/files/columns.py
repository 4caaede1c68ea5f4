"""Which column of a table is which, from the names in its header."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from highway_verify.files.cells import CURRENCY_CODES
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
# Each may hold counts, or as well a row's number or a valuation.
_PERHAPS_COUNTS = {"n", "num", "number", "cnt", "freq", "amount", "weight", "traffic", "flow"}
_BRACKETS = re.compile(r"[(\[].*")
_SCALED = re.compile(r"000|thousand|million|hundred|%|\b[km]\b", re.IGNORECASE)


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub("", name[:100]))
    return re.findall(r"[^\W_]+", spaced.lower())


def meaning(name: str) -> str | None:
    """The field that a column of this name holds, whatever its case, spacing and unit."""
    words = [word for word in _words(name) if word not in _FILLERS]
    return _MEANING.get(" ".join(words)) or _MEANING.get("".join(words))


def find_columns(header: Sequence[str]) -> dict[str, int]:
    """The position of each field. A field's own name outranks its synonyms."""
    columns = {}
    for field in SYNONYMS:
        candidates = [i for i, name in enumerate(header) if meaning(name) == field]
        candidates = [i for i in candidates if _words(header[i]) == [field]] or candidates
        if len(candidates) > 1:
            one, other = (f"{i + 1} ({quoted(header[i])})" for i in candidates[:2])
            raise InputError(
                f"columns {one} and {other} could each be {field!r}; give that name to only one"
            )
        if candidates:
            columns[field] = candidates[0]
        elif field in REQUIRED:
            raise InputError(
                f"no column is named {field!r}, or one of: {', '.join(SYNONYMS[field])}"
            )
    if "count" not in columns:
        for position, name in enumerate(header):
            if position not in columns.values() and _may_hold_counts(name):
                raise InputError(
                    f"column {position + 1} ({quoted(name)}) may or may not be the number of "
                    "customers in a row; name it 'count' if it is, and 'note' if it is not"
                )
    elif _SCALED.search(name := header[columns["count"]]):
        raise InputError(f"the column {quoted(name)} seems scaled; give plain counts")
    return columns


def _may_hold_counts(name: str) -> bool:
    words = _words(name)
    return (
        "".join(words) in _PERHAPS_COUNTS
        or any(_MEANING.get(word) == "count" for word in words)
        or any(len(word) < 7 and get_close_matches(word, ["count"], cutoff=0.8) for word in words)
    )
