"""The expected profit of uniform partial sums, one customer at a time, without enumeration."""

from collections import Counter
from fractions import Fraction
from functools import cache

from .errors import Undecided
from .instances import Instance, Model
from .setting import Setting

MAX_VALUATION = 2_000_000


def expected_profit(instance: Instance, at: Setting, model: Model) -> Fraction:
    """For line-random and tree-random, in a model that forbids no price."""
    if at.l > MAX_VALUATION:
        raise Undecided(f"the greatest valuation is over {MAX_VALUATION:,} units")
    ways_for = cache(_ways)
    total = Fraction(0)
    for customer in instance.customers:
        times: Counter[int] = Counter()
        for item in customer.bundle:
            own, before = at.steps[item - 1]
            times[own] += 1
            times[before] -= 1
        coefficients = tuple(sorted(filter(None, times.values())))
        least = at.l * sum(c for c in coefficients if c < 0)
        most = customer.valuation // at.unit
        paid = sum(
            price * ways
            for price, ways in enumerate(ways_for(coefficients, at.l), least)
            if price <= most and (price > 0 or model.name != "coupon")
        )
        total += Fraction(customer.count * paid, (at.l + 1) ** len(coefficients))
    return total * at.unit


def _ways(coefficients: tuple[int, ...], l: int) -> list[int]:
    """How many draws from 0..l give each value of a combination, from its least value up."""
    ways = [1]
    for step in map(abs, coefficients):
        # ways[v] becomes ways[v] + ways[v - step] + ... + ways[v - l * step].
        running = ways + [0] * (step * l)
        for value in range(step, len(running)):
            running[value] += running[value - step]
        window = step * (l + 1)
        ways = [
            total - (running[v - window] if v >= window else 0) for v, total in enumerate(running)
        ]
    return ways
