"""The options with which commands name an algorithm and its instances."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from highway_verify.algorithms.catalogue import ALGORITHMS, Algorithm, algorithm_named
from highway_verify.algorithms.cycle_as_printed import READINGS
from highway_verify.model.errors import InputError
from highway_verify.model.instance import TOPOLOGIES

# What one call of a user's function may take, and the items and rows that earn it a second more.
_SECONDS_A_CALL = 10
_SIZE_A_SECOND = 2_000


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def _either(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} or {last}."


ALGORITHM_NAMES = _either([*ALGORITHMS, "FILE.py:FUNCTION"])
AlgorithmName = Annotated[str, typer.Argument(metavar="ALGORITHM", help=ALGORITHM_NAMES)]
Reading = Annotated[
    str | None, option("NAME", f"For cycle-as-printed: {_either(READINGS)} Default: the first.")
]
TopologyName = Annotated[
    str | None, option("T", "line, cycle or tree, for a function that is not marked @assumes.")
]
Priced = Annotated[str | None, option("edges|vertices", "A tree's items. Default: both kinds.")]
NoWholeCycle = Annotated[
    bool, typer.Option("--no-whole-cycle", help="Leave out customers who want the whole cycle.")
]


@contextmanager
def chosen_algorithm(
    name: str, reading: str | None, topology: str | None = None, size: int = 0
) -> Iterator[Algorithm]:
    """A built-in algorithm, or a user's function, which runs in a sandbox until the block ends."""
    if topology not in (None, *TOPOLOGIES):
        raise InputError(f"topology {topology!r} is not one of {', '.join(TOPOLOGIES)}")
    if ":" in name or name.endswith(".py"):
        from highway_verify.gate.contained import contained

        if reading is not None:
            raise InputError(f"{name} has no readings")
        with contained(name, topology, _SECONDS_A_CALL + size // _SIZE_A_SECOND) as algorithm:
            yield algorithm
        return
    algorithm = algorithm_named(name)
    if topology not in (None, algorithm.topology):
        raise InputError(f"{name} assumes a {algorithm.topology}, not a {topology}")
    yield algorithm_named(
        name, next(iter(algorithm.readings), None) if reading is None else reading
    )


def parse_items(text: str) -> int | None:
    """A number of items, or None for "any"."""
    if text == "any":
        return None
    try:
        return int(text)
    except ValueError:
        raise InputError(f"--items: {text[:40]!r} is neither a whole number nor 'any'") from None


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
