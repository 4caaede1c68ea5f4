"""A plan: the steps that an algorithm takes, as a small immutable tree.

Each node stands for the result of one step. A draw has a `number`, so a node that occurs twice is
one draw used twice, and draws with different numbers are independent.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, Literal, TypeAlias

from highway_verify.model.instance import Topology

# A constant, the greatest valuation, or what `best_top` chooses from r.
Top: TypeAlias = int | Literal["l", "best"]


@dataclass(frozen=True)
class DrawnSums:
    """`draw_sums`. `weights` are in lowest terms, and None where they are all equal."""

    number: int
    top: Top
    weights: tuple[int, ...] | None = None
    turn: int | None = None


@dataclass(frozen=True)
class CutSums:
    """`cut_sums`. `routine` says what is known of the cut, and is "any" if nothing is."""

    number: int
    routine: str


@dataclass(frozen=True)
class MarkedEnds:
    """`mark_ends`, under one reading of the printed cycle algorithm."""

    number: int
    shifted_arcs: bool
    outsiders_copy: bool
    closes_cycle: bool


@dataclass(frozen=True)
class PricesFromSums:
    sums: "Sums"


@dataclass(frozen=True)
class BestMultiple:
    prices: "Prices"


@dataclass(frozen=True)
class BestScale:
    prices: "Prices"


@dataclass(frozen=True)
class MostProfitable:
    candidates: tuple["Prices", ...]


@dataclass(frozen=True)
class Derandomize:
    """The first best `prices` as `coins`, a fair draw, runs through the pairwise space."""

    coins: DrawnSums | MarkedEnds
    prices: "Prices"


@dataclass(frozen=True)
class PriceOutsideLastItem:
    """`prices` is about the line of the customers who avoid the cycle's last item."""

    prices: "Prices"


@dataclass(frozen=True)
class PriceLastItem:
    """The last item at `multiple` times l, and the others as in `others`, or else at 0."""

    multiple: int
    others: "Prices | None"


Sums: TypeAlias = DrawnSums | CutSums | MarkedEnds
Prices: TypeAlias = (
    PricesFromSums
    | BestMultiple
    | BestScale
    | MostProfitable
    | Derandomize
    | PriceOutsideLastItem
    | PriceLastItem
)
Step: TypeAlias = Sums | Prices


@dataclass(frozen=True)
class Plan:
    """`draws` lists the steps that were given the `rng`, in order, used in `prices` or not."""

    topology: Topology
    single_valuation: bool
    draws: tuple[Sums, ...]
    prices: Prices


def steps_in(step: Step) -> Iterator[Step]:
    """A step and all that it is made from, the outermost first."""
    yield step
    for value in vars(step).values():
        for part in value if isinstance(value, tuple) else (value,):
            if isinstance(part, Step):
                yield from steps_in(part)


def plan_to_json(value: object) -> Any:
    """A plan as plain data. Each node has its class under "step", and its fields by name."""
    if isinstance(value, tuple):
        return list(map(plan_to_json, value))
    if not is_dataclass(value):
        return value
    named = {"step": type(value).__name__} if isinstance(value, Step) else {}
    return named | {f.name: plan_to_json(getattr(value, f.name)) for f in fields(value)}
