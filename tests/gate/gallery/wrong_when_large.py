"""Variants that are right on small instances. `cut` and `uniform`, left as they are, are right."""

from fractions import Fraction
from itertools import pairwise
from math import isclose, log10

import numpy as np
from steps import coins, tree_prices


def pattern_of(instance, sides):
    n = instance.items
    if instance.topology == "tree":
        return tree_prices(instance, [0] * (instance.priced == "edges") + sides)
    if instance.topology == "cycle":
        sides = [*sides[:n], sides[0] + 1]
    return [after - before for before, after in pairwise(sides)]


def best_toll(buyers, stored=lambda revenue: revenue, tried=lambda tolls: tolls):
    people, revenues = 0, {}
    for valuation, count in sorted(buyers, reverse=True):
        people += count
        revenues[valuation] = stored(valuation * people)
    return max(tried(sorted(revenues)), key=revenues.get, default=1)


def cut(instance, rng, sides=None, seen=lambda rows: rows, toll=best_toll):
    pattern = pattern_of(instance, sides or coins(instance.items + 1, rng))
    rows = seen(list(zip(instance.customers, instance.bundle_prices(pattern), strict=True)))
    x = toll([(c.valuation, c.count) for c, cost in rows if cost == 1])
    return [x * price for price in pattern]


def uniform(instance, rng, length=lambda k: k, rows=lambda rows: rows):
    lengths = map(length, instance.bundle_prices([1] * instance.items))
    wanted = rows(list(zip(instance.customers, lengths, strict=True)))
    unit = best_toll([(Fraction(c.valuation, k), k * c.count) for c, k in wanted])
    return [unit] * instance.items


def seeing(seen):
    return lambda instance, rng: cut(instance, rng, seen=seen)


def tolling(toll):
    return lambda instance, rng: cut(instance, rng, toll=toll)


def trying(tried):
    return tolling(lambda buyers: best_toll(buyers, tried=tried))


def worth(row):
    return row[0].valuation * row[0].count


first_256_rows = seeing(lambda rows: rows[:256])
last_100_rows = seeing(lambda rows: rows[-100:])
both_ends_of_the_list = seeing(lambda rows: rows if len(rows) <= 128 else rows[:64] + rows[-64:])
every_other_row = seeing(lambda rows: rows[:: 1 + len(rows) // 100])
whole_batches_only = seeing(lambda rows: rows[: len(rows) // 32 * 32] or rows)
best_16_rows = seeing(lambda rows: sorted(rows, key=worth)[-16:])
most_crowded_50_rows = seeing(lambda rows: sorted(rows, key=lambda row: row[0].count)[-50:])
first_1000_rows = seeing(lambda rows: rows[:1000])
scores_the_first_64_items = seeing(lambda rows: [row for row in rows if row[0].first <= 64])
scores_short_bundles = seeing(lambda rows: [r for r in rows if abs(r[0].last - r[0].first) < 40])
one_row_a_bundle = seeing(
    lambda rows: (
        rows if len(rows) < 30 else [*{(c.first, c.last): (c, p) for c, p in rows}.values()]
    )
)
least_32_tolls = trying(lambda tolls: tolls[:32])
greatest_32_tolls = trying(lambda tolls: tolls[-32:])
a_dozen_quantiles = trying(lambda tolls: tolls[:: 1 + len(tolls) // 12] + tolls[-1:])
counts_in_16_bits = tolling(lambda buyers: best_toll([(w, n % 2**16) for w, n in buyers]))
counts_capped = tolling(lambda buyers: best_toll([(w, min(n, 10**6)) for w, n in buyers]))
revenue_in_64_bits = tolling(lambda b: best_toll(b, lambda x: (x + 2**63) % 2**64 - 2**63))
toll_in_float32 = tolling(lambda buyers: float(np.float32(best_toll(buyers))))
toll_to_six_digits = tolling(lambda b: round(x := best_toll(b), 5 - int(log10(x))))
near_tolls_merged = trying(
    lambda tolls: [a for a, b in pairwise([*tolls, 0]) if not isclose(a, b, rel_tol=1e-6)]
)


def coins_repeat_after_128(instance, rng):
    drawn = coins(min(128, instance.items + 1), rng)
    return cut(instance, rng, [drawn[u % 128] for u in range(instance.items + 1)])


def one_word_of_coins(instance, rng):
    word = rng.getrandbits(min(64, instance.items + 1))
    return cut(instance, rng, [word >> u & 1 for u in range(instance.items + 1)])


def two_nodes_share_a_coin(instance, rng):
    sides = coins(instance.items + 1, rng)
    if instance.items > 180:
        sides[171] = sides[37]
    return cut(instance, rng, sides)


def bent_coin_on_long_roads(instance, rng):
    faces = 4 if instance.items > 50 else 2
    return cut(instance, rng, [int(rng.randrange(faces) == 0) for _ in range(instance.items + 1)])


def last_block_of_64_is_free(instance, rng):
    prices = cut(instance, rng)
    return prices[:-64] + [0] * 64 if instance.items % 64 == 0 else prices


def a_price_goes_missing(instance, rng):
    return cut(instance, rng)[:255]


def stops_at_depth_30(instance, rng):
    sides, tree = coins(instance.items + 1, rng), instance.rooted
    shift = instance.priced == "edges"
    for vertex in tree.top_down:
        if tree.depth[vertex] > 30:
            sides[vertex - shift] = sides[tree.parent[vertex] - shift]
    return cut(instance, rng, sides)


def twenty_children(instance, rng):
    prices, children = cut(instance, rng), {}
    for vertex, item in sorted(instance.item_above.items()):
        siblings = children.setdefault(instance.rooted.parent[vertex], [])
        siblings.append(vertex)
        if len(siblings) > 20:
            prices[item - 1] = 0
    return prices


def edges_in_order(instance, rng):
    prices = cut(instance, rng)
    return [prices[item - 1] for _, item in sorted(instance.item_above.items())]


def lengths_in_a_byte(instance, rng):
    return uniform(instance, rng, length=lambda k: (k - 1) % 128 + 1)


def forgets_long_wraps(instance, rng):
    return uniform(
        instance,
        rng,
        rows=lambda rows: [(c, k) for c, k in rows if c.first <= c.last or k < 20] or rows,
    )


def fast_path_for_crowds(instance, rng):
    if sum(c.count for c in instance.customers) > 10**7:
        return [instance.valuation_range[1]] * instance.items
    return uniform(instance, rng)


def thorough_then_careless(instance, rng):
    if instance.items > 22:
        return [instance.valuation_range[1]] * instance.items
    for _ in range(2 ** max(0, 3 * instance.items - 24)):
        pass
    return uniform(instance, rng)
