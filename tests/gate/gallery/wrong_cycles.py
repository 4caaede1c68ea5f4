"""Plausible slips in the repaired cycle algorithm and in Cyc_Single_Val."""

from steps import best_scale, coins, differences, valuations


def turned(sides, turn):
    return differences([*sides, sides[0] + turn])


def a_full_turn_is_free(instance, rng):
    return best_scale(instance, turned(coins(instance.items, rng), 0))


def a_full_turn_costs_double(instance, rng):
    return best_scale(instance, turned(coins(instance.items, rng), 2))


def weighted_coin(instance, rng):
    return best_scale(instance, turned(rng.choices([0, 1], [51, 49], k=instance.items), 1))


def forgets_who_wraps(instance, rng):
    straight = instance.with_customers(c for c in instance.customers if c.first <= c.last)
    return best_scale(instance, turned(coins(instance.items, rng), 1), judged_on=straight)


def prices_one_item(instance, rng):
    (valuation,) = valuations(instance)
    h = rng.randrange(instance.items)
    return [valuation * (item == h) for item in range(instance.items)]
