"""The exact expected profit, at any size, of a plan that returns the prices of one draw.

Expectation then adds up over customers, and each customer's share follows from the generating
function of their bundle's price.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from math import comb

from highway_verify.expectation.plan_facts import top_of
from highway_verify.expectation.price_forms import drawn_forms
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import PriceModel
from highway_verify.steps.plan import DrawnSums, Plan, PricesFromSums

# The coefficients of the partial sums in a bundle's price, in rising order.
_Shape = tuple[int, ...]
STRAIGHT = (-1, 1)
BENT_ON_EDGES = (-2, 1, 1)


def plain_draw(plan: Plan, instance: Instance, model: PriceModel) -> DrawnSums | None:
    """The draw, if the plan has this form. A floor on prices would tie the customers together."""
    match plan.prices:
        case PricesFromSums(DrawnSums() as draw) if model.floors(instance) is None:
            return draw
    return None


def plain_draw_expectation(
    draw: DrawnSums, instance: Instance, model: PriceModel, top: int, unit: Number
) -> Number:
    """In linear time. The sums count in `unit`."""
    reduced = instance.reduced()
    people: Counter[tuple[_Shape, int, int]] = Counter()
    for customer, (shape, constant) in zip(reduced.customers, _shapes(reduced, draw), strict=True):
        people[shape, constant, customer.valuation // unit] += customer.count
    totals: Counter[int] = Counter()
    for (shape, constant, valuation), count in people.items():
        totals[len(shape)] += count * _paid(shape, constant, valuation, top, draw, model)
    sides = sum(draw.weights or [top + 1])
    return exact(unit * sum(Fraction(total, sides**k) for k, total in totals.items()))


def mean_payments(draw: DrawnSums, whole: Instance, model: PriceModel) -> list[Fraction]:
    """What one person of each row pays on average."""
    top = top_of(draw, *whole.valuation_range)
    sides = sum(draw.weights or [top + 1])
    return [
        Fraction(_paid(shape, constant, int(c.valuation), top, draw, model), sides ** len(shape))
        for c, (shape, constant) in zip(whole.customers, _shapes(whole, draw), strict=True)
    ]


def _shapes(instance: Instance, draw: DrawnSums) -> Iterator[tuple[_Shape, int]]:
    for form, constant in drawn_forms(instance, draw.turn):
        yield STRAIGHT if len(form) == 2 else tuple(sorted(c for _, c in form)), constant


def _paid(
    shape: _Shape, constant: int, valuation: int, top: int, draw: DrawnSums, model: PriceModel
) -> int:
    """What a customer pays, summed over the draws of their partial sums."""
    paid = total_price(shape, constant, top, draw.weights, valuation)
    if model.forgives_losses:
        paid -= total_price(shape, constant, top, draw.weights, min(valuation, 0))
    return paid


@lru_cache(maxsize=4096)
def total_price(
    shape: _Shape, constant: int, top: int, weights: tuple[int, ...] | None, most: int
) -> int:
    """The price, summed over those draws of its partial sums in which it is at most `most`."""
    if weights:
        ways = _weighted_ways(shape, weights).items()
        return sum((price + constant) * n for price, n in ways if price + constant <= most)
    above_least = most - constant - top * sum(c for c in shape if c < 0)
    # Summation by parts: sum of p N(p) = most * (running total of N) - (its running total).
    return most * _draws(shape, top, above_least, 1) - _draws(shape, top, above_least - 1, 2)


@lru_cache(maxsize=64)
def _weighted_ways(shape: _Shape, weights: tuple[int, ...]) -> Counter[int]:
    ways = Counter({} if shape else {0: 1})
    for price, n in _weighted_ways(shape[1:], weights).items() if shape else ():
        ways.update({price + shape[0] * value: n * w for value, w in enumerate(weights)})
    return ways


def _draws(shape: _Shape, top: int, n: int, totals: int) -> int:
    """The number of draws with a price n above the least, put through `totals` running totals.

    A sum with coefficient c contributes the factor (1 - z^(|c|(top + 1))) / (1 - z^|c|) to the
    generating function, and a running total the factor 1 / (1 - z).
    """
    numerator = [(0, 1)]
    for c in shape:
        numerator += [(power + abs(c) * (top + 1), -sign) for power, sign in numerator]
    m = len(shape) + totals - 1
    coefficient = _with_double_step if shape == BENT_ON_EDGES else _with_single_steps
    return sum(sign * coefficient(m, n - power) for power, sign in numerator if power <= n)


def _with_single_steps(m: int, n: int) -> int:
    """The coefficient of z^n in 1 / (1 - z)^(m + 1)."""
    return comb(n + m, m)


def _with_double_step(m: int, n: int) -> int:
    """The coefficient of z^n in 1 / ((1 - z)^m (1 - z^2)) = (1 + z)^m / (1 - z^2)^(m + 1)."""
    return sum(comb(m, i) * comb((n - i) // 2 + m, m) for i in range(n % 2, min(m, n) + 1, 2))
