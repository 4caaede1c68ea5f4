"""Numbers as spreadsheets write them: 1,234.50 or 1.234,50, with or without a currency sign.

One decimal mark holds for a whole file. It is never guessed where that would change a value.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from highway_verify.files.limits import MAX_DIGITS
from highway_verify.files.numbers import read_number
from highway_verify.files.wording import at, quoted
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import Number, show

DECIMAL_MARKS = {"point": ".", "comma": ","}
CURRENCY_CODES = ("eur", "usd", "gbp", "chf", "jpy", "cny", "inr", "cad", "aud", "brl", "mxn")

_CURRENCY = "|".join([r"(?:us|r|c|a)?\$", "[\xa2-\xa5\u20a0-\u20bf]", "kr", *CURRENCY_CODES])
_MONEY = re.compile(rf"([+-]?) ?(?:({_CURRENCY}) ?(.+)|(.+?) ?({_CURRENCY}))", re.IGNORECASE)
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
    places: dict[str, tuple[int, str]] = field(default_factory=dict)

    def place(self, text: str) -> str:
        row, column = self.places[text]
        return f"row {row}, column {column}"


def read_cells(
    groups: Sequence[Cells], separator: str, decimal: str | None
) -> list[dict[str, Number]]:
    """The value of each text of each group, under the decimal mark that the cells show."""
    marks = DECIMAL_MARKS[decimal] if decimal else ".,"
    values: list[dict[str, Number]] = []
    shown_at: dict[str, str] = {}
    currencies: dict[str, str] = {}
    doubtful = []
    has_decimal_comma = False
    for cells in groups:
        values.append({})
        for text in cells.places:
            if len(text) < 18 and text.isascii() and text.isdigit():
                values[-1][text] = int(text)
                continue
            with at(cells.place(text)):
                currency, readings = _readings(text, marks, cells.whole)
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


def _readings(text: str, marks: str, whole: bool) -> tuple[str, Mapping[str, Number]]:
    """A cell's currency, and its value under each decimal mark that makes sense of it."""
    if not text:
        raise InputError("the cell is empty")
    if len(text) > 3 * MAX_DIGITS:
        raise InputError(f"{quoted(text)} is over the limit of {MAX_DIGITS} digits")
    bare, currency = text if text.isascii() else text.translate(_TYPOGRAPHY), ""
    if not whole and (money := _MONEY.fullmatch(bare)):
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
        raise InputError(f"{quoted(text)} is not a number{convention}{hint}")
    if whole and not (readings := {m: v for m, v in readings.items() if isinstance(v, int)}):
        raise InputError(f"{quoted(text)} is not a whole number")
    return currency, readings
