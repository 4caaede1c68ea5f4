"""JSON in which no digit is lost and no key is repeated, misspelt or ignored."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from itertools import accumulate
from typing import Any

from highway_verify.files.limits import MAX_NESTING, check_limit
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError

FORMAT = 1
_NOT_A_BRACKET = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++', re.DOTALL)


def parse_json(text: str) -> Any:
    """Decimals stay text, so that `read_number` sees every digit."""
    steps = (1 if bracket in "[{" else -1 for bracket in _NOT_A_BRACKET.sub("", text))
    check_limit(max(accumulate(steps), default=0), MAX_NESTING, "levels of nesting")
    try:
        return json.loads(text, parse_float=str, parse_constant=str, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})"
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("an integer is over the limit on digits") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} appears twice in one object")
    return fields


def read_object(
    data: object, required: Sequence[str], optional: Sequence[str] = ()
) -> Mapping[str, Any]:
    """An object with all the required keys and no unknown one."""
    if not isinstance(data, dict):
        raise InputError(f"expected an object with {', '.join(required)}, not {quoted(data)}")
    for key in data:
        if key not in required and key not in optional:
            known = [*required, *optional]
            close = get_close_matches(str(key)[:40].lower(), known, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(known)}"
            raise InputError(f"unknown key {quoted(key)}; {hint}")
    for key in required:
        if key not in data:
            raise InputError(f"the key {key!r} is missing")
    return data


def read_list(data: object) -> Sequence[Any]:
    if not isinstance(data, list | tuple):
        raise InputError(f"expected a list, not {quoted(data)}")
    return data


def read_string(data: object) -> str:
    if not isinstance(data, str):
        raise InputError(f"expected a string, not {quoted(data)}")
    return data


def check_format(data: object) -> None:
    """Refuse a file from a newer version before complaining of keys that this one lacks."""
    version = data.get("format", FORMAT) if isinstance(data, dict) else FORMAT
    if type(version) is not int or version != FORMAT:
        raise InputError(
            f"the file has format {quoted(version)}, and this version of highway-verify "
            f"reads format {FORMAT}"
        )
