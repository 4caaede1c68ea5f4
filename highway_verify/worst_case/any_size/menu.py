"""A plan as a menu: the draws that it prices with, and the scales that it may give each."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from highway_verify.model.errors import InputError
from highway_verify.steps import plan as steps
from highway_verify.steps.plan import DrawnSums, Plan

# The scale 1 alone, the integers from s to l, or every positive real.
Scales: TypeAlias = Literal["one", "whole", "real"]

_MOST = 1_000_000
_REASONS = {
    steps.CutSums: "chooses its partial sums by looking at the customers (cut_sums)",
    steps.MarkedEnds: "draws only at the ends of its customers' bundles, and so looks at them",
    steps.PriceOutsideLastItem: "sorts its customers by whether they want the last item",
    steps.PriceLastItem: "prices the last item apart from the others (price_last_item)",
}


class OutOfClassError(InputError):
    """The linear program for every size does not apply, or is too large."""


@dataclass(frozen=True)
class Source:
    """A draw's prices at some scales. If `pairwise`, the draw is derandomised."""

    draw: DrawnSums
    scales: Scales = "one"
    pairwise: bool = False


@dataclass(frozen=True)
class Menu:
    """The plan earns at least what any entry of `kept` does, and returns one of `possible`.

    The two differ only where a step rescales a choice that was made at another scale.
    """

    kept: tuple[Source, ...]
    possible: tuple[Source, ...]

    @property
    def is_whole(self) -> bool:
        """Whether the plan earns just what the best entry does."""
        return set(self.kept) == set(self.possible)


def menu_of(plan: Plan, s: int, name: str) -> Menu:
    """The menu on instances whose least valuation is s."""

    def refuse(reason: str) -> OutOfClassError:
        return OutOfClassError(
            f"{name} {reason}. The worst case over all sizes is known for plans that draw their "
            "sums with draw_sums; give --items a number instead"
        )

    def read(step: steps.Prices, coins: frozenset[steps.Sums]) -> Menu:
        match step:
            case steps.PricesFromSums(DrawnSums() as draw):
                if draw not in coins and draw not in plan.draws:
                    raise refuse("uses the coins of derandomize outside it")
                if max(draw.top if isinstance(draw.top, int) else 0, abs(draw.turn or 0)) > _MOST:
                    raise OutOfClassError(f"{name} has a top or a turn over the limit of {_MOST:,}")
                only = (Source(draw, pairwise=draw in coins),)
                return Menu(only, only)
            case steps.MostProfitable(candidates):
                parts = [read(candidate, coins) for candidate in candidates]
                return Menu(
                    _merged(source for part in parts for source in part.kept),
                    _merged(source for part in parts for source in part.possible),
                )
            case steps.Derandomize(drawn, prices):
                return read(prices, coins | {drawn})
            case steps.BestScale(prices) | steps.BestMultiple(prices):
                scales: Scales = "real" if isinstance(step, steps.BestScale) else "whole"
                seeded = any(isinstance(s, steps.Derandomize) for s in steps.steps_in(prices))
                return _rescaled(read(prices, coins), scales, seeded, s)
        raise refuse(_REASONS[type(step.sums if isinstance(step, steps.PricesFromSums) else step)])

    return read(plan.prices, frozenset())


def _rescaled(inner: Menu, scales: Scales, seeded: bool, s: int) -> Menu:
    # A whole multiple of a whole multiple is at least s, and above l it earns nothing.
    possible = _merged(
        source if source.scales == "real" else replace(source, scales=scales)
        for source in inner.possible
    )
    one_draw = not seeded and len({source.draw for source in inner.possible}) == 1
    if one_draw and (scales == "real" or all(part.scales == "one" for part in inner.possible)):
        return Menu(possible, possible)
    # Otherwise all that is sure is that the step may leave the prices as they are.
    return Menu(inner.kept if scales == "real" or s == 1 else (), possible)


def _merged(sources: Iterable[Source]) -> tuple[Source, ...]:
    distinct = dict.fromkeys(sources)
    return tuple(
        source
        for source in distinct
        if source.scales == "real" or replace(source, scales="real") not in distinct
    )
