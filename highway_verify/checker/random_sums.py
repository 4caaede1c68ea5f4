"""The expected profit of one draw of partial sums, one customer at a time, without enumeration."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product

from .errors import Undecided
from .instances import Instance, Model
from .plans import Node
from .setting import Setting

MAX_TOP = 2_000_000


def expected_profit(draw: Node, instance: Instance, at: Setting, model: Model) -> Fraction:
    """For a plan that returns the prices of this draw, in a model that forbids no price."""
    top, weights, turn = at.top(draw["top"]), draw["weights"], draw["turn"]
    if top ** (2 if weights else 1) > MAX_TOP:
        raise Undecided(f"the partial sums go up to {top:,} units, which is too far")
    ways_for = cache(lambda form: ways(form, top, weights))
    total = Fraction(0)
    for customer in instance.customers:
        times: Counter[int] = Counter()
        for item in customer.bundle:
            own, before = at.steps[item - 1]
            times[own] += 1
            times[before] -= 1
        turns = 0 if turn is None else times.pop(at.n, 0)  # The last sum is the first plus `turn`.
        times[0] += turns
        coefficients = tuple(sorted(filter(None, times.values())))
        least = top * sum(c for c in coefficients if c < 0) + turns * (turn or 0)
        most = customer.valuation // at.unit
        paid = sum(
            price * count
            for price, count in enumerate(ways_for(coefficients), least)
            if price <= most and (price > 0 or model.name != "coupon")
        )
        total += Fraction(customer.count * paid, sum(weights or [top + 1]) ** len(coefficients))
    return total * at.unit


def ways(coefficients: tuple[int, ...], top: int, weights: list[int] | None) -> list[int]:
    """The weight of the draws that give each value of a combination, from its least value up."""
    found = [1]
    for c in coefficients:
        step, before = abs(c), found
        found = [0] * (len(before) + step * top)
        if weights:
            for (value, count), (k, weight) in product(enumerate(before), enumerate(weights)):
                found[value + step * (k if c > 0 else top - k)] += count * weight
            continue
        # found[v] is before[v] + before[v - step] + ... + before[v - top * step].
        running, window = before + found[len(before) :], step * (top + 1)
        for value in range(step, len(running)):
            running[value] += running[value - step]
        found = [n - (running[v - window] if v >= window else 0) for v, n in enumerate(running)]
    return found
