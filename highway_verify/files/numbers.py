"""Numbers in the one spelling that needs no convention: 12, -0.5, 1e3 or 7/3."""

import re
from fractions import Fraction

from highway_verify.files.limits import MAX_DIGITS
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import Number, exact, show

_PLAIN = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?)", re.ASCII)


def read_number(value: object, digits: int = MAX_DIGITS) -> Number:
    """An exact number from a JSON value or from text, with at most `digits` above and below."""
    if type(value) is int and value.bit_length() < 64:
        return value
    if isinstance(value, str):
        number = _from_text(value.strip(), digits)
    elif value is None or isinstance(value, bool | list | dict):
        raise InputError(f"{quoted(value)} is not a number")
    else:
        number = exact(value)
    if max(abs(number.numerator), number.denominator) >= 10**digits:
        raise InputError(f"a number is over the limit of {digits:,} digits")
    return number


def read_whole(value: object) -> int:
    number = read_number(value)
    if not isinstance(number, int):
        raise InputError(f"{show(number)} is not a whole number")
    return number


def _from_text(text: str, digits: int) -> Number:
    too_long = len(text) > 2 * digits + 2
    match = None if too_long else _PLAIN.fullmatch(text)
    if too_long or (match and abs(int(match[1] or 0)) > 2 * digits):
        raise InputError(f"{quoted(text)} is over the limit of {digits:,} digits")
    if not match:
        raise InputError(f"{quoted(text)} is not a number like 12, 0.5 or 7/3")
    try:
        return exact(Fraction(text))
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero") from None
