"""A toll operator's own pricing code. Nothing in it knows that it is gated."""

from fractions import Fraction
from itertools import accumulate, pairwise


def price_motorway(instance, rng):
    """Put each junction on a random side, and charge x for going from the left to the right."""
    on_right = [rng.random() < 0.5 for _ in range(instance.items + 1)]
    crossing = [c for c in instance.customers if on_right[c.last] and not on_right[c.first - 1]]
    x = best_toll(crossing)
    return [x * (after - before) for before, after in pairwise(on_right)]


def price_ring_road(instance, rng):
    """The same on a ring, where a full turn costs x."""
    heights = [rng.randrange(2) for _ in range(instance.items)]
    heights.append(heights[0] + 1)
    crossing = [
        c
        for c in instance.customers
        if heights[c.last] - heights[c.first - 1] == (c.first <= c.last)
    ]
    x = best_toll(crossing)
    return [x * (after - before) for before, after in pairwise(heights)]


def price_by_distance(instance, rng):
    """The best uniform price: every item costs the same. Fractions keep k * (w/k) at exactly w."""
    trips = [(len(instance.bundle(c)), c) for c in instance.customers]
    limits = sorted(((Fraction(c.valuation, k), k * c.count) for k, c in trips), reverse=True)
    sold = accumulate(items for _, items in limits)
    _, price = max((limit * items, limit) for (limit, _), items in zip(limits, sold, strict=True))
    return [price] * instance.items


def best_toll(customers):
    def revenue(x):
        return x * sum(c.count for c in customers if c.valuation >= x)

    return max((c.valuation for c in customers), key=revenue, default=0)
