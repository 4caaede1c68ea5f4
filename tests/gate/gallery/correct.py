"""Rewrites that keep their guarantee."""

import numpy as np
from steps import best_scale, coins, differences, tree_prices, valuations


def line_by_comparison(instance, rng):
    sides = [int(rng.random() >= 0.5) for _ in range(instance.items + 1)]
    return best_scale(instance, differences(sides))


def line_by_bits_in_numpy(instance, rng):
    bits = rng.getrandbits(instance.items + 1)
    pattern = np.diff([bits >> u & 1 for u in range(instance.items + 1)])
    return np.array(best_scale(instance, pattern.tolist()), dtype=np.float64)


def line_by_halves(instance, rng):
    """Two given nodes fall in L and R with chance above 1/4 when the sides are balanced."""
    nodes = range(instance.items + 1)
    right = rng.sample(nodes, len(nodes) // 2)
    return best_scale(instance, differences([int(u in right) for u in nodes]))


def line_with_first_node_pinned(instance, rng):
    """No arc enters u_0, so it may as well be in L."""
    return best_scale(instance, differences([0, *coins(instance.items, rng)]))


def line_random_from_one(instance, rng):
    l = valuations(instance)[-1]
    return differences([rng.randint(1, l + 1) for _ in range(instance.items + 1)])


def line_random_by_numpy(instance, rng):
    """A generator that is seeded from rng does not bypass it, but cannot be enumerated."""
    generator = np.random.default_rng(rng.getrandbits(64))
    return np.diff(generator.integers(0, valuations(instance)[-1] + 1, instance.items + 1))


def cycle_by_choices(instance, rng):
    sides = rng.choices([0, 1], weights=[0.5, 0.5], k=instance.items)
    return best_scale(instance, differences([*sides, sides[0] + 1]))


def tree_by_choice(instance, rng):
    sums = [rng.choice((-1, 0)) for _ in range(instance.items + 1)]
    return best_scale(instance, tree_prices(instance, [0] * (instance.priced == "edges") + sums))
