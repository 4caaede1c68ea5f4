"""The steps that keep the most profitable of several price vectors, by their coupon profit."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import cast

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance, require_instance
from highway_verify.model.numbers import Number, common_unit, exact
from highway_verify.model.pricing import price_vector, profit
from highway_verify.steps.assumptions import require_whole_units
from highway_verify.steps.plan import BestMultiple, BestScale, MostProfitable
from highway_verify.steps.symbolic import traced

_NO_CANDIDATES = "most_profitable needs a list of at least one price vector"


def most_profitable(instance: Instance, candidates: Iterable[Sequence[Number]]) -> list[Number]:
    """The first of the candidates with the greatest profit."""
    if not isinstance(candidates, Iterable):
        raise InputError(_NO_CANDIDATES)
    if scope := traced(instance, whole=False):
        if not (steps := tuple(map(scope.prices, candidates))):
            raise InputError(_NO_CANDIDATES)
        return cast(list[Number], scope.result(MostProfitable(steps)))
    vectors = (price_vector(require_instance(instance), prices) for prices in candidates)
    if (best := max(vectors, key=lambda prices: profit(instance, prices), default=None)) is None:
        raise InputError(_NO_CANDIDATES)
    return list(best)


def best_multiple(instance: Instance, prices: Sequence[Number]) -> list[Number]:
    """The most profitable x * prices over the integers x in [s, l], with the least x on a tie.

    Profit rises with x until a customer stops buying, so only the last x at which somebody
    buys needs trying. For a bundle that costs x, that is a valuation that occurs.
    """
    if scope := traced(instance):
        return cast(list[Number], scope.result(BestMultiple(scope.prices(prices))))
    require_whole_units(instance, "best_multiple")
    pattern = price_vector(instance, prices)
    s, l = instance.valuation_range
    slope_ending_at: dict[Number, Number] = defaultdict(int)
    for customer, multiple in zip(instance.customers, instance.bundle_prices(pattern), strict=True):
        if multiple > 0 and multiple * s <= customer.valuation:
            slope_ending_at[min(l, customer.valuation // multiple)] += multiple * customer.count
    x = _best_x(sorted(slope_ending_at.items(), reverse=True), s)
    return [exact(x * price) for price in pattern]


def best_scale(instance: Instance, prices: Sequence[Number]) -> list[Number]:
    """The most profitable x * prices over all real x > 0: the least, or 1 if none earns anything.

    The best x makes some bundle cost exactly its customer's valuation.
    """
    if scope := traced(instance):
        return cast(list[Number], scope.result(BestScale(scope.prices(prices))))
    require_whole_units(instance, "best_scale")
    pattern = price_vector(instance, prices)
    scale = common_unit(pattern).denominator
    costs = instance.bundle_prices([int(price * scale) for price in pattern])
    # Two quotients by costs up to c differ by at least 1/c^2, so these whole keys order them.
    resolution = max(costs) ** 2
    slopes: dict[Number, Number] = defaultdict(int)
    limits: dict[Number, tuple[Number, Number]] = {}
    for customer, cost in zip(instance.customers, costs, strict=True):
        if cost > 0:
            key = customer.valuation * resolution // cost
            slopes[key] += cost * customer.count
            limits[key] = customer.valuation * scale, cost
    x = _best_x(((Fraction(*limits[key]), slopes[key]) for key in sorted(slopes, reverse=True)), 1)
    return [exact(x * price) for price in pattern]


def _best_x(ends: Iterable[tuple[Number, Number]], otherwise: Number) -> Number:
    """`ends` has, by falling x, the last x at which some customers buy and their profit per x."""
    best_x = otherwise
    best_profit: Number = 0
    slope: Number = 0
    for x, gain in ends:
        slope += gain
        if (earned := slope * x) >= best_profit:
            best_x, best_profit = x, earned
    return best_x
