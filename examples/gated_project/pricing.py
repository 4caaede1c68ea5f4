"""A toll operator's own pricing code. Nothing in it knows that it is gated."""

from itertools import pairwise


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


def best_toll(customers):
    def revenue(x):
        return x * sum(c.count for c in customers if c.valuation >= x)

    return max((c.valuation for c in customers), key=revenue, default=0)
