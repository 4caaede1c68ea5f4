"""The words in a table: the names of places, and the labels of what is not a place."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache

from highway_verify.files.wording import quoted

_FOOTNOTE = re.compile(r"(?<=\S) ?(?:[*†‡¹²³⁴-⁹]+|\[\w\])$")
_WHOLE = re.compile(r"0*(\d+)(?:\.0+)?", re.ASCII)
_PUNCTUATION = str.maketrans("\u2018\u2019\u2010\u2011\u2013\u2014", "''----")
_TOTAL = re.compile(
    r"(?:grand |sub-?)?total(?:s|e|es|t)?\b.*|.* totals?|sum|sum of .*|summe|gesamt|insgesamt"
    r"|totaal|итого|всего|合計|合计|計|entries|exits|ons|offs|boardings|alightings"
    r"|average|mean|all(?: (?:stations|stops|entries|exits|origins|dest\w*))?"
)
_ASIDE = re.compile(
    r"k\.?m\.?|p\.?k\.?|kilomet(?:er|re)s?|miles?|mile ?post|distance|#|no\.?|nr\.?|id|code|zone"
    r"|(?:exit|junction|station|interchange)(?: (?:no\.?|number|code|#))?"
)
_MAX_LISTED = 6


def tidy(name: str) -> str:
    """A name as it is shown: on one line, without stray spaces or a footnote's mark."""
    spaced = " ".join(unicodedata.normalize("NFC", name).split())
    return _FOOTNOTE.sub("", "".join(filter(str.isprintable, spaced))).strip()


@lru_cache(maxsize=2**14)
def key(name: str) -> str:
    """What two spellings of one name have in common."""
    plain = unicodedata.normalize("NFKC", tidy(name)).translate(_PUNCTUATION).casefold()
    return number[1] if (number := _WHOLE.fullmatch(plain)) else plain


def _without_unit(label: str) -> str:
    return key(label).split("(")[0].strip(" :")


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(_without_unit(label)))


def is_aside(label: str) -> bool:
    """Whether it heads facts about the places, such as their distances or codes."""
    return bool(_ASIDE.fullmatch(_without_unit(label)))


def counts_from_one(labels: Sequence[str]) -> bool:
    return all(key(label) == str(number) for number, label in enumerate(labels, 1))


def listed(parts: Sequence[str]) -> str:
    more = f" and {len(parts) - _MAX_LISTED:,} more" if len(parts) > _MAX_LISTED else ""
    return ", ".join(parts[:_MAX_LISTED]) + more


def perhaps(name: str, known: Iterable[str]) -> str:
    """A remark on the known name that this one may be a slip for, or nothing."""
    by_key = {key(each): each for each in known}
    close = get_close_matches(key(name), by_key, n=1, cutoff=0.75)
    return f" (is it {quoted(by_key[close[0]])}?)" if close else ""
