"""The gates that a project lists under [tool.highway-verify] in its pyproject.toml."""

import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from highway_verify.cli.options import parse_valuations
from highway_verify.files.text import read_text
from highway_verify.files.wording import at, quoted
from highway_verify.gate.settings import Gate
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import exact

_KEYS = {
    "text": (
        "function",
        "topology",
        "bound",
        "name",
        "baseline",
        "model",
        "priced",
        "valuations",
        "failures",
    ),
    "true or false": ("single-valuation", "allow-regression", "small-only", "prove"),
    "a whole number": ("items", "customers", "max-count", "cases", "seed"),
    "a number": ("discount-bound", "time-limit", "budget", "false-alarm-rate", "tolerance"),
}
_TYPES: dict[str, tuple[type, ...]] = {
    "text": (str,),
    "true or false": (bool,),
    "a whole number": (int,),
    "a number": (int, float),
}
_KIND_OF = {key: kind for kind, keys in _KEYS.items() for key in keys}


def configured_gates(start: Path, overrides: Mapping[str, Any]) -> list[Gate]:
    """From the nearest pyproject.toml at or above `start`. Keys beside `gates` are shared."""
    paths = (folder / "pyproject.toml" for folder in (start, *start.parents))
    path = next(filter(Path.is_file, paths), None)
    if path is None:
        raise InputError("name a FILE.py:FUNCTION to gate, or list gates in a pyproject.toml")
    with at(str(path)):
        shared = _table(path)
        tables = shared.pop("gates", None)
        if not isinstance(tables, list) or not tables:
            raise InputError(
                "there is no [[tool.highway-verify.gates]] table, and no FILE.py:FUNCTION was named"
            )
        with at("[tool.highway-verify]"):
            defaults = _options(shared)
        gates = []
        for position, table in enumerate(tables, 1):
            with at(f"gate {position}"):
                options = {**defaults, **_options(table), **overrides}
                for key in ("function", "topology", "bound"):
                    if key not in options:
                        raise InputError(f"the key {key!r} is missing")
                gates.append(Gate(**options, folder=path.parent))
    return gates


def _table(path: Path) -> dict[str, Any]:
    try:
        tools = tomllib.loads(read_text(path)).get("tool")
    except (ValueError, RecursionError) as error:
        raise InputError(str(error)) from None
    table = tools.get("highway-verify") if isinstance(tools, dict) else None
    return table if isinstance(table, dict) else {}


def _options(table: object) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError(f"expected a table, not {quoted(table)}")
    for key, value in table.items():
        if key not in _KIND_OF:
            hint = "".join(f"; did you mean {k!r}?" for k in get_close_matches(key, _KIND_OF, 1))
            raise InputError(f"the key {quoted(key)} is unknown{hint}")
        if type(value) not in _TYPES[_KIND_OF[key]]:
            raise InputError(f"{key} must be {_KIND_OF[key]}, not {quoted(value)}")
    options = {key.replace("-", "_"): value for key, value in table.items()}
    if "discount_bound" in options:
        options["discount_bound"] = exact(options["discount_bound"])
    if "valuations" in options:
        options["valuations"] = parse_valuations(options["valuations"])
    return options
