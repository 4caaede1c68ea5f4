"""The mathematics of a certificate's leaves: cuts, and the bounds that follow from them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from .errors import Rejected


class Range(NamedTuple):
    """The prices from `low` to `high`, without `low` itself if it is open. None is no limit."""

    low: Fraction | None
    high: Fraction | None
    low_is_open: bool = False

    def holds(self, price: Fraction) -> bool:
        if self.high is not None and price > self.high:
            return False
        return self.low is None or price > self.low or (price == self.low and not self.low_is_open)

    def split(self, price: Fraction) -> tuple["Range", "Range"]:
        return self._replace(high=price), self._replace(low=price, low_is_open=True)


@dataclass(frozen=True)
class Bundle:
    """`customers` are reduced valuations with counts."""

    items: frozenset[int]
    customers: tuple[tuple[Fraction, int], ...]
    floor: Fraction | None
    forgives_losses: bool

    @property
    def whole_range(self) -> Range:
        return Range(self.floor, None)

    def revenue(self, price: Fraction, just_above: bool) -> Fraction:
        """What the bundle earns at this price, or in the limit from just above it."""
        if self.forgives_losses and price < 0:
            return Fraction(0)
        return price * sum(
            count
            for valuation, count in self.customers
            if (valuation > price if just_above else valuation >= price)
        )


class Term(NamedTuple):
    bundle: str
    weight: Fraction
    target: Fraction

    def shortfall(self, price: Fraction) -> Fraction:
        return self.weight * (self.target - price)


class Cut(NamedTuple):
    """Whatever the prices, the terms' shortfalls add up to exactly `size`."""

    terms: Sequence[Term]
    size: Fraction


def make_cut(terms: Sequence[Term], bundles: Mapping[str, Bundle], place: str) -> Cut:
    by_item: dict[int, Fraction] = defaultdict(Fraction)
    for term in terms:
        for item in bundles[term.bundle].items:
            by_item[item] += term.weight
    for item, total in by_item.items():
        if total:
            raise Rejected(f"the weights in {place} do not cancel at item {item}")
    size = sum((term.weight * term.target for term in terms), Fraction(0))
    if size < 0:
        raise Rejected(f"{place} has a negative size")
    return Cut(terms, size)


def leaf_bound(
    bundles: Mapping[str, Bundle],
    ranges: Mapping[str, Range],
    multiples: Sequence[tuple[Cut, Fraction]],
) -> Fraction:
    """A bound on what the bundles earn at any prices in the ranges.

    A cut's shortfalls still add up to at least its size when each is clamped to 0..size. Adding
    multiples of that surplus to revenue gives a sum with one function a bundle, each bounded alone.
    """
    credits: dict[str, list[tuple[Term, Fraction, Fraction]]] = defaultdict(list)
    for cut, multiplier in multiples:
        for term in cut.terms:
            credits[term.bundle].append((term, cut.size, multiplier))
    best = sum(_supremum(bundle, ranges[name], credits[name]) for name, bundle in bundles.items())
    return best - sum((multiplier * cut.size for cut, multiplier in multiples), Fraction(0))


def _supremum(
    bundle: Bundle, allowed: Range, credits: Sequence[tuple[Term, Fraction, Fraction]]
) -> Fraction:
    """The supremum of revenue plus credits over a range.

    The function is linear between the breaks below, and jumps only just above a valuation. Beyond
    the outermost breaks the credits are constant, and revenue is 0 or falls away.
    """
    breaks = {Fraction(0), *(valuation for valuation, _ in bundle.customers)}
    breaks.update(end for end in (allowed.low, allowed.high) if end is not None)
    for term, size, _ in credits:
        breaks.update((term.target, term.target - size / term.weight))
    values = []
    for price in breaks:
        revenues = [bundle.revenue(price, just_above=False)] if allowed.holds(price) else []
        if price != allowed.high and (price == allowed.low or allowed.holds(price)):
            revenues.append(bundle.revenue(price, just_above=True))
        if revenues:
            credit = sum(
                multiplier * min(size, shortfall)
                for term, size, multiplier in credits
                if (shortfall := term.shortfall(price)) > 0
            )
            values.append(max(revenues) + credit)
    return max(values)


def check_impossible(cut: Cut, ranges: Mapping[str, Range], place: str) -> None:
    """Inside the ranges, the cut's shortfalls must stay below the size that they always reach."""
    most, reached = Fraction(0), True
    for term in cut.terms:
        allowed = ranges[term.bundle]
        end = allowed.low if term.weight > 0 else allowed.high
        if end is None:
            raise Rejected(f"{place} is not impossible: bundle {term.bundle} has no limit")
        most += term.shortfall(end)
        reached = reached and allowed.holds(end)
    if most > cut.size or (most == cut.size and reached):
        raise Rejected(f"{place} is not shown to be impossible")
