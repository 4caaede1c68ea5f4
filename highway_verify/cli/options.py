"""The options with which commands name an algorithm and its instances."""

import re
from collections.abc import Iterable
from typing import Annotated, Any

import typer

from highway_verify.algorithms.catalogue import ALGORITHMS, Algorithm, algorithm_named
from highway_verify.algorithms.cycle_as_printed import READINGS
from highway_verify.model.errors import InputError


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def _either(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} or {last}."


ALGORITHM_NAMES = _either(ALGORITHMS)
AlgorithmName = Annotated[str, typer.Argument(metavar="ALGORITHM", help=ALGORITHM_NAMES)]
Reading = Annotated[
    str | None, option("NAME", f"For cycle-as-printed: {_either(READINGS)} Default: the first.")
]
Priced = Annotated[str | None, option("edges|vertices", "A tree's items. Default: both kinds.")]
NoWholeCycle = Annotated[
    bool, typer.Option("--no-whole-cycle", help="Leave out customers who want the whole cycle.")
]


def chosen_algorithm(name: str, reading: str | None) -> Algorithm:
    first = next(iter(algorithm_named(name).readings), None)
    return algorithm_named(name, first if reading is None else reading)


def parse_valuations(text: str) -> set[int]:
    """Whole numbers and ranges, such as 1,2,5..8."""
    from highway_verify.spaces.space import MAX_VALUATION

    valuations: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,18})(?:\s*(?:\.\.|-)\s*([0-9]{1,18}))?\s*", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= MAX_VALUATION:
            raise InputError(
                f"--valuations: {part.strip()[:40]!r} is not a whole number from 1 to "
                f"{MAX_VALUATION:,}, or a rising range of them such as 1..12"
            )
        valuations.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return valuations
