"""Steps that the gallery's variants share, written as a user would, without our algorithms."""

from itertools import pairwise

from highway_verify import profit


def coins(count, rng):
    return [rng.randrange(2) for _ in range(count)]


def valuations(instance):
    return sorted({customer.valuation for customer in instance.customers})


def differences(sums):
    return [after - before for before, after in pairwise(sums)]


def scaled(pattern, x):
    return [x * price for price in pattern]


def best_scale(instance, pattern, scales=None, judged_on=None):
    candidates = (scaled(pattern, x) for x in scales or valuations(instance))
    return max(candidates, key=lambda prices: profit(judged_on or instance, prices))


def line_pattern(instance, rng):
    return differences(coins(instance.items + 1, rng))


def tree_prices(instance, sums):
    """Sums are by vertex, and vertex 0 stands above the root."""
    prices = [0] * instance.items
    for vertex, item in instance.item_above.items():
        prices[item - 1] = sums[vertex] - sums[instance.rooted.parent[vertex]]
    return prices
