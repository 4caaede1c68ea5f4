"""Numbers as spreadsheets write them: 1,234.50 or 1.234,50, with or without a currency sign.

One decimal mark holds for a whole file. It is never guessed where that would change a value.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeAlias

from highway_verify.files.limits import MAX_DIGITS
from highway_verify.files.numbers import read_number
from highway_verify.files.wording import at, quoted
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import Number, show

DECIMAL_MARKS = {"point": ".", "comma": ","}
CURRENCY_CODES = ("eur", "usd", "gbp", "chf", "jpy", "cny", "inr", "cad", "aud", "brl", "mxn")

_SIGNS = (r"(?:us|nz|hk|r|c|a|s)?\$", "[\xa2-\xa5\u20a0-\u20bf円元원]", r"kr\.?", r"rs\.?")
_CURRENCY = "|".join([*_SIGNS, "zł|kč|lei|pln|czk|huf|sek|nok|dkk|nzd", *CURRENCY_CODES])
_MONEY = re.compile(rf"([+-]?) ?(?:({_CURRENCY}) ?(.+)|(.+?) ?({_CURRENCY}))", re.IGNORECASE)
_NONE = re.compile(
    rf"(?:{_CURRENCY})? *[-\u2013\u2014\u2212]+ *(?:{_CURRENCY})?|[x\xd7\xb7/*]|\.+|n/?a|n\.a\.",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r" ?(?:[*†‡]+|\[\w\]|\([a-e]\))$")
_TYPOGRAPHY = {
    **{0xFF01 + offset: 0x21 + offset for offset in range(94)},  # Full-width forms
    **str.maketrans("\xa0\u202f\u2009\u2212\u2019", "   -'"),
}
_PATTERNS = {
    mark: re.compile(
        rf"(?P<whole>[+-]?(?:\d*|[1-9]\d?\d?(?P<gap>[{other} '])\d\d\d(?:(?P=gap)\d\d\d)*))"
        rf"(?:[{mark}](?P<part>\d+))?(?<=\d)(?P<exponent>[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}


@dataclass
class Cells:
    """Cells of one meaning. `places` holds the row and column where each text first appears."""

    whole: bool
    if_fractional: str = ""
    places: dict[str, tuple[int, str]] = field(default_factory=dict)

    def place(self, text: str) -> str:
        row, column = self.places[text]
        return f"row {row}, column {column}"


# A text with two readings, beside its group and the values of that group.
_Doubt: TypeAlias = tuple[Cells, dict[str, Number], str, Mapping[str, Number]]


def count_cells(rounded: bool) -> Cells:
    return Cells(not rounded, "; give --round-counts if the counts are averages")


@lru_cache(maxsize=2**14)
def is_none(text: str) -> bool:
    """Whether a cell is blank, or says as much with a dash, a cross or n/a."""
    return not text or bool(_NONE.fullmatch(text))


@lru_cache(maxsize=2**14)
def is_figure(text: str) -> bool:
    try:
        return bool(_readings(text, ".,", Cells(whole=False)))
    except InputError:
        return False


def is_amount(text: str) -> bool:
    """Whether a cell is meant as a number, even if in a form that is then refused."""
    return text[:1].isdigit() or text[:1] == "=" or is_figure(text)


def is_word(text: str) -> bool:
    return not (is_none(text) or is_figure(text))


def read_cells(
    groups: Sequence[Cells], separator: str, decimal: str | None, note: Callable[[str], None]
) -> list[dict[str, Number]]:
    """The value of each text of each group, under the decimal mark that the cells show."""
    marks = DECIMAL_MARKS[decimal] if decimal else ".,"
    values: list[dict[str, Number]] = []
    shown_at: dict[str, str] = {}
    currencies: dict[str, str] = {}
    doubtful: list[_Doubt] = []
    has_decimal_comma = footnoted = False
    for cells in groups:
        values.append({})
        for text in cells.places:
            if len(text) < 18 and text.isascii() and text.isdigit():
                values[-1][text] = int(text)
                continue
            with at(cells.place(text)):
                currency, readings = _readings(text, marks, cells)
            if not footnoted and _FOOTNOTE.search(text):
                footnoted = True
                note(f"footnote marks are ignored, as on {quoted(text)} in {cells.place(text)}")
            values[-1][text], *other = set(readings.values())
            if other:
                doubtful.append((cells, values[-1], text, readings))
            elif len(readings) == 1 and (mark := next(iter(readings))) not in shown_at:
                shown_at[mark] = f"{quoted(text)} in {cells.place(text)}"
            has_decimal_comma |= "." not in readings and "," in text
            if currency and currency not in currencies:
                currencies[currency] = f"{quoted(text)} in {cells.place(text)}"
    for what, seen in (("currencies", currencies), ("decimal marks", shown_at)):
        if len(seen) > 1:
            one, another, *_ = seen.values()
            raise InputError(f"the file mixes {what}: {one}, and {another}")
    if separator == "," and "," in shown_at and not (decimal or has_decimal_comma):
        raise InputError(
            f"{shown_at[',']} is ambiguous; give --decimal comma if its point sets off thousands"
        )

    if separator == "," and not shown_at and (fare := _thousands_beside_hundreds(doubtful)):
        shown_at["."] = fare
        note(f"the comma in {quoted(fare)} is taken to set off thousands; see --decimal")

    for cells, value_of, text, readings in doubtful:
        if shown_at:
            value_of[text] = readings[next(iter(shown_at))]
        elif separator == "," and (cells.whole or "," not in text.translate(_TYPOGRAPHY)):
            value_of[text] = readings["."]
        else:
            raise InputError(
                f"{cells.place(text)}: {quoted(text)} is ambiguous: {show(readings['.'])} with "
                f"--decimal point, or {show(readings[','])} with --decimal comma"
            )
    return values


def _thousands_beside_hundreds(doubtful: Sequence[_Doubt]) -> str | None:
    """A fare such as 1,250, if it stands among others such as 980."""
    for cells, value_of, text, _ in doubtful:
        if not cells.whole and "," in text:
            hundreds = (other for other in value_of if re.fullmatch(r"\D*[1-9]\d\d\D*", other))
            return text if any(hundreds) else None
    return None


def _readings(text: str, marks: str, cells: Cells) -> tuple[str, Mapping[str, Number]]:
    """A cell's currency, and its value under each decimal mark that makes sense of it."""
    if not text:
        raise InputError("the cell is empty")
    if text.lower() == "free" and not cells.whole:
        return "", dict.fromkeys(marks, 0)
    if len(text) > 3 * MAX_DIGITS:
        raise InputError(f"{quoted(text)} is over the limit of {MAX_DIGITS} digits")
    bare = _FOOTNOTE.sub("", text if text.isascii() else text.translate(_TYPOGRAPHY))
    currency = ""
    if not cells.whole and (money := _MONEY.fullmatch(bare)):
        bare, currency = money[1] + (money[3] or money[4]), (money[2] or money[5]).lower()

    readings: dict[str, Number] = {}
    for mark in marks:
        if match := _PATTERNS[mark].fullmatch(bare):
            digits = match["whole"].replace(match["gap"] or " ", "")
            readings[mark] = read_number(f"{digits}.{match['part'] or 0}{match['exponent'] or ''}")
        elif re.fullmatch(r"[+-]?[0-9]+/[0-9]+", bare):
            readings[mark] = read_number(bare)
    if not readings:
        convention = "" if len(marks) > 1 else f" with the decimal mark {marks!r}"
        hint = "" if bare.isascii() else "; if the text looks wrong, give --encoding"
        if text.startswith("="):
            hint = "; it is a formula with no saved result, so save the file from a spreadsheet"
        raise InputError(f"{quoted(text)} is not a number{convention}{hint}")
    if cells.whole and not (readings := {m: v for m, v in readings.items() if isinstance(v, int)}):
        raise InputError(f"{quoted(text)} is not a whole number{cells.if_fractional}")
    return currency, readings
