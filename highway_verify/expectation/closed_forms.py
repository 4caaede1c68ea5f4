"""The exact expected profit of Line_Random and Tree_Random, at any size.

Both draw the partial sums independently from 0..l, so expectation adds up over customers, and
each customer's share follows from the generating function of their bundle's price.
"""

from collections import Counter
from fractions import Fraction
from functools import lru_cache
from math import comb

from highway_verify.expectation.price_forms import price_forms
from highway_verify.model.errors import HypothesisError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.steps.assumptions import in_whole_units

# The coefficients of the partial sums in a bundle's price, in rising order.
STRAIGHT = (-1, 1)
BENT_ON_EDGES = (-2, 1, 1)


def random_sums_expectation(instance: Instance, model: PriceModel = COUPON) -> Number:
    """E[profit] of `line_random` on a line or `tree_random` on a tree, in linear time.

    A floor on prices ties the customers together, so only the models without one have this form.
    """
    if instance.topology == "cycle" or model.floors(instance) is not None:
        raise HypothesisError("the closed form assumes a line or a tree, and no floor on prices")
    reduced = instance.reduced()
    whole, unit = in_whole_units(reduced)
    if not whole.customers:
        return 0
    l = int(whole.valuation_range[1])
    people: Counter[tuple[tuple[int, ...], int]] = Counter()
    for customer, form in zip(reduced.customers, price_forms(reduced), strict=True):
        shape = STRAIGHT if len(form) == 2 else tuple(sorted(c for _, c in form))
        people[shape, customer.valuation // unit] += customer.count

    totals: Counter[int] = Counter()
    for (shape, valuation), count in people.items():
        paid = _total_price(shape, l, valuation)
        if model.forgives_losses:
            paid -= _total_price(shape, l, min(valuation, 0))
        totals[len(shape)] += count * paid
    return exact(unit * sum(Fraction(total, (l + 1) ** k) for k, total in totals.items()))


@lru_cache(maxsize=4096)
def _total_price(shape: tuple[int, ...], l: int, most: int) -> int:
    """The price, summed over those draws of its partial sums in which it is at most `most`."""
    above_least = most - l * sum(c for c in shape if c < 0)
    # Summation by parts: sum of p N(p) = most * (running total of N) - (its running total).
    return most * _draws(shape, l, above_least, 1) - _draws(shape, l, above_least - 1, 2)


def _draws(shape: tuple[int, ...], l: int, n: int, totals: int) -> int:
    """The number of draws with a price n above the least, put through `totals` running totals.

    A sum with coefficient c contributes the factor (1 - z^(|c|(l + 1))) / (1 - z^|c|) to the
    generating function, and a running total the factor 1 / (1 - z).
    """
    numerator = [(0, 1)]
    for c in shape:
        numerator += [(power + abs(c) * (l + 1), -sign) for power, sign in numerator]
    m = len(shape) + totals - 1
    coefficient = _with_double_step if shape == BENT_ON_EDGES else _with_single_steps
    return sum(sign * coefficient(m, n - power) for power, sign in numerator if power <= n)


def _with_single_steps(m: int, n: int) -> int:
    """The coefficient of z^n in 1 / (1 - z)^(m + 1)."""
    return comb(n + m, m)


def _with_double_step(m: int, n: int) -> int:
    """The coefficient of z^n in 1 / ((1 - z)^m (1 - z^2)) = (1 + z)^m / (1 - z^2)^(m + 1)."""
    return sum(comb(m, i) * comb((n - i) // 2 + m, m) for i in range(n % 2, min(m, n) + 1, 2))
