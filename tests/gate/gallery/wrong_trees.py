"""Plausible slips on trees."""

from steps import best_scale, coins, tree_prices, valuations


def uniform_sums(instance, rng):
    """Tree_Random itself: the slip is to claim the printed ratio for it."""
    l = valuations(instance)[-1]
    sums = [rng.randint(0, l) for _ in range(instance.items + 1)]
    return tree_prices(instance, [0] * (instance.priced == "edges") + sums)


def one_coin_a_depth(instance, rng):
    depths = instance.rooted.depth
    drawn = coins(max(depths) + 1, rng)
    return best_scale(instance, tree_prices(instance, [drawn[depth] for depth in depths]))


def root_is_free(instance, rng):
    sides = coins(instance.rooted.size, rng)
    return best_scale(instance, tree_prices(instance, [sides[0], *sides]))


def one_coin_an_item(instance, rng):
    return best_scale(instance, coins(instance.items, rng))


def parent_is_the_previous_vertex(instance, rng):
    sides = coins(instance.items + 1, rng)
    return best_scale(instance, [sides[i + 1] - sides[i] for i in range(instance.items)])
