"""The steps that keep the most profitable of several price vectors."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import profit


def most_profitable(instance: Instance, candidates: Iterable[list[Number]]) -> list[Number]:
    """The first of the candidates with the greatest coupon profit."""
    return max(candidates, key=lambda prices: profit(instance, prices))


def best_multiple(instance: Instance, pattern: Sequence[Number]) -> list[Number]:
    """The most profitable x * pattern over the integers x in [s, l], with the least x on a tie.

    Profit rises with x until a customer stops buying, so only the last x at which somebody
    buys needs trying. For a bundle that costs x, that is a valuation that occurs.
    """
    s, l = instance.valuation_range
    slope_ending_at: dict[Number, Number] = defaultdict(int)
    for customer, multiple in zip(instance.customers, instance.bundle_prices(pattern), strict=True):
        if multiple > 0 and multiple * s <= customer.valuation:
            slope_ending_at[min(l, customer.valuation // multiple)] += multiple * customer.count

    best_x: Number = s
    best_profit: Number = 0
    slope: Number = 0
    for x in sorted(slope_ending_at, reverse=True):
        slope += slope_ending_at[x]
        if slope * x >= best_profit:
            best_x, best_profit = x, slope * x
    return [exact(best_x * price) for price in pattern]
