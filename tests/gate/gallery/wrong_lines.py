"""Plausible slips in Line_Cut and Line_Random."""

from steps import best_scale, coins, differences, line_pattern, scaled, valuations


def coin_off_by_one_percent(instance, rng):
    sides = [int(rng.random() < 0.49) for _ in range(instance.items + 1)]
    return best_scale(instance, differences(sides))


def always_the_greatest_valuation(instance, rng):
    return scaled(line_pattern(instance, rng), valuations(instance)[-1])


def always_the_least_valuation(instance, rng):
    return scaled(line_pattern(instance, rng), valuations(instance)[0])


def only_the_two_ends(instance, rng):
    return best_scale(instance, line_pattern(instance, rng), instance.valuation_range)


def the_mean_valuation(instance, rng):
    people = sum(customer.count for customer in instance.customers)
    return scaled(line_pattern(instance, rng), instance.total_valuation / people)


def powers_of_two(instance, rng):
    powers = [2**k for k in range(valuations(instance)[-1].bit_length())]
    return best_scale(instance, line_pattern(instance, rng), powers)


def scale_kept_in_a_byte(instance, rng):
    scales = [min(x, 255) for x in valuations(instance)]
    return best_scale(instance, line_pattern(instance, rng), scales)


def ignores_counts(instance, rng):
    rows = instance.with_customers((c.first, c.last, c.valuation) for c in instance.customers)
    return best_scale(instance, line_pattern(instance, rng), judged_on=rows)


def scores_four_customers(instance, rng):
    some = instance.with_customers(instance.customers[:4])
    return best_scale(instance, line_pattern(instance, rng), judged_on=some)


def buyers_need_a_surplus(instance, rng):
    sides = coins(instance.items + 1, rng)
    cut = [c for c in instance.customers if sides[c.first - 1] < sides[c.last]]
    x = max(valuations(instance), key=lambda x: x * sum(c.count for c in cut if c.valuation > x))
    return scaled(differences(sides), x)


def arcs_start_one_late(instance, rng):
    sides = coins(instance.items + 1, rng)
    cut = [c for c in instance.customers if sides[c.first] < sides[c.last]]
    x = max(valuations(instance), key=lambda x: x * sum(c.count for c in cut if c.valuation >= x))
    return scaled(differences(sides), x)


def last_node_pinned(instance, rng):
    return best_scale(instance, differences([*coins(instance.items, rng), 0]))


def one_byte_of_coins(instance, rng):
    bits = rng.getrandbits(8)
    return best_scale(instance, differences([bits >> u & 1 for u in range(instance.items + 1)]))


def coins_reused(instance, rng):
    drawn = coins(5, rng)
    return best_scale(instance, differences([drawn[u % 5] for u in range(instance.items + 1)]))


def no_negative_prices(instance, rng):
    return best_scale(instance, [max(0, price) for price in line_pattern(instance, rng)])


def sums_stop_short_of_l(instance, rng):
    l = valuations(instance)[-1]
    return differences([int(rng.random() * l) for _ in range(instance.items + 1)])


def sums_range_too_far(instance, rng):
    l = valuations(instance)[-1]
    return differences([rng.randint(-l, 2 * l) for _ in range(instance.items + 1)])


def sums_kept_in_a_byte(instance, rng):
    top = min(valuations(instance)[-1], 255)
    return differences([rng.randint(0, top) for _ in range(instance.items + 1)])
