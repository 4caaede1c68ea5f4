"""The options with which commands name an algorithm and its instances."""

import re
from typing import TYPE_CHECKING, Annotated, Any

import typer

from highway_verify.model.errors import InputError

if TYPE_CHECKING:
    from highway_verify.algorithms.catalogue import Algorithm


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


ALGORITHM_NAMES = (
    "line-random, line-cut, line-cut-derandomized, line-combined, line-single-val, "
    "cycle-as-printed, cycle-cut, cycle-cut-derandomized, cycle-single-val, tree-random "
    "or tree-cut."
)
AlgorithmName = Annotated[str, typer.Argument(metavar="ALGORITHM", help=ALGORITHM_NAMES)]
Reading = Annotated[
    str | None,
    option(
        "NAME",
        "For cycle-as-printed: copy-predecessor (the default), zero-outside, shifted-arcs "
        "or fixed-origin.",
    ),
]
Priced = Annotated[str | None, option("edges|vertices", "A tree's items. Default: both kinds.")]
NoWholeCycle = Annotated[
    bool, typer.Option("--no-whole-cycle", help="Leave out customers who want the whole cycle.")
]


def chosen_algorithm(name: str, reading: str | None) -> "Algorithm":
    from highway_verify.algorithms.catalogue import algorithm_named
    from highway_verify.algorithms.cycle_as_printed import DEFAULT_READING

    if name == "cycle-as-printed" and reading is None:
        reading = DEFAULT_READING
    return algorithm_named(name, reading)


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
