"""Reading a JSON file of evidence, and its fields, with nothing but `Unreadable` on a fault."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from pathlib import Path
from typing import Any

from .errors import Unreadable

FORMAT = 1
MAX_BYTES = 200 * 2**20
MAX_NESTING = 200
# The expected profit of a function that divides by H(100,000) has some 43,000 digits.
MAX_DIGITS = 500_000
MAX_EXPONENT = 2_000

_NUMBER = re.compile(r"[+-]?(?:\d+/0*[1-9]\d*|\d+(?:\.\d+)?(?:[eE]([+-]?\d+))?)", re.ASCII)
_NOT_A_BRACKET = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++', re.DOTALL)


def load_json(path: Path) -> Any:
    """The file's content. Decimals stay text, so that `number` sees every digit."""
    content = bytearray()
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            while max(size, len(content)) <= MAX_BYTES and (chunk := file.read(2**20)):
                content += chunk
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from None
    if max(size, len(content)) > MAX_BYTES:
        raise Unreadable(f"{path} is over the limit of {MAX_BYTES // 2**20} MB")
    try:
        source = content.decode(json.detect_encoding(content))
        steps = (1 if bracket in "[{" else -1 for bracket in _NOT_A_BRACKET.sub("", source))
        if max(accumulate(steps), default=0) > MAX_NESTING:
            raise Unreadable(f"{path} is over the limit of {MAX_NESTING} levels of nesting")
        return json.loads(source, parse_float=str, parse_constant=str, object_pairs_hook=_unique)
    except ValueError as error:
        raise Unreadable(f"{path} is not valid JSON: {error}") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise Unreadable(f"the key {brief(key)} appears twice in one object")
        fields[key] = value
    return fields


def brief(value: object) -> str:
    """A value from a file, short enough for a message."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    written = repr(value)
    return written if len(written) <= 40 else written[:37] + "..."


def check_format(data: object) -> None:
    if not isinstance(data, dict) or "format" not in data:
        raise Unreadable("this is not evidence from highway-verify: it has no 'format'")
    if type(data["format"]) is not int or data["format"] != FORMAT:
        raise Unreadable(
            f"the file has format {brief(data['format'])}, and this checker reads format {FORMAT}"
        )


def record(
    value: object, place: str, required: Sequence[str], optional: Sequence[str] = ()
) -> dict[str, Any]:
    """An object with all the required keys and no unknown one."""
    if not isinstance(value, dict):
        raise Unreadable(f"{place} must be an object, not {brief(value)}")
    for key in value:
        if key not in required and key not in optional:
            raise Unreadable(f"{place} has the unknown key {brief(key)}")
    for key in required:
        if key not in value:
            raise Unreadable(f"{place} lacks the key {key!r}")
    return value


def sequence(value: object, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise Unreadable(f"{place} must be a list, not {brief(value)}")
    return value


def string(value: object, place: str) -> str:
    if not isinstance(value, str):
        raise Unreadable(f"{place} must be a string, not {brief(value)}")
    return value


def whole(value: object, place: str, least: int, greatest: int) -> int:
    if type(value) is not int or not least <= value <= greatest:
        limit = greatest if greatest < 10**12 else ""
        raise Unreadable(f"{place} must be a whole number in {least}..{limit}, not {brief(value)}")
    return value


def number(value: object, place: str) -> Fraction:
    """An integer, a decimal or "p/q"."""
    written = str(value) if type(value) in (int, float, str) else ""
    match = _NUMBER.fullmatch(written) if len(written) <= MAX_DIGITS else None
    if not match or abs(Decimal(match[1] or 0)) > MAX_EXPONENT:
        raise Unreadable(
            f"{place} must be a number of at most {MAX_DIGITS:,} digits and no exponent above "
            f"{MAX_EXPONENT:,}, not {brief(value)}"
        )
    top, _, bottom = written.partition("/")
    # Decimal reads past Python's limit of 4,300 digits for a whole number.
    return Fraction(Decimal(top)) / int(Decimal(bottom or 1))


def shown(value: int | Fraction) -> str:
    """A computed number for a message: exact, unless it is too long to read."""
    if max(abs(value.numerator), value.denominator) < 10**60:
        return str(value)
    return f"about {approximately(value)}"


def approximately(value: int | Fraction) -> str:
    return f"{Decimal(value.numerator) / Decimal(value.denominator):.10g}"
