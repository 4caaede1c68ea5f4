"""Pricing algorithms for lines and cycles; held_out.toml gives the bound that each one claims."""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np


class _Row(NamedTuple):
    first: int
    last: int
    valuation: int
    count: int


def _rows(instance):
    """The customers as plain, hashable rows."""
    return [_Row(c.first, c.last, c.valuation, c.count) for c in instance.customers]


def _length(row, items):
    """The number of items in a bundle."""
    return (row.last - row.first) % items + 1


def _total(row, sums):
    """The price of a bundle, given the partial sums of the prices."""
    around = sums[-1] - sums[0] if row.first > row.last else 0
    return sums[row.last] - sums[row.first - 1] + around


def _prices(sums, scale=1):
    """The item prices that have the given partial sums, times a scale."""
    return [scale * (after - before) for before, after in pairwise(sums)]


def _profit(rows, sums):
    """The profit of the prices that have the given partial sums."""
    totals = ((row, _total(row, sums)) for row in rows)
    return sum(row.count * total for row, total in totals if 0 < total <= row.valuation)


def _line_marks(items, rng):
    """A fair bit for each node of a line."""
    return [rng.randrange(2) for _ in range(items + 1)]


def _cycle_marks(items, rng):
    """A fair bit for each node of a cycle, with a full turn rising by one."""
    marks = [rng.randrange(2) for _ in range(items)]
    return [*marks, marks[0] + 1]


def _greedy_marks(rows, items):
    """Marks that cut a quarter of the total valuation, by conditional expectations."""
    leaving, entering = defaultdict(int), defaultdict(list)
    for row in rows:
        leaving[row.first - 1] += row.valuation * row.count
        entering[row.last].append(row)
    marks = []
    for node in range(items + 1):
        gain = sum(r.valuation * r.count for r in entering[node] if not marks[r.first - 1])
        marks.append(int(2 * gain > leaving[node]))
    return marks


def _cut_demand(rows, marks):
    """How many people have each valuation, among those charged exactly one unit."""
    demand = Counter()
    for row in rows:
        if _total(row, marks) == 1:
            demand[row.valuation] += row.count
    return demand


def _revenues(demand):
    """Each candidate price with its revenue, dearest first."""
    buyers = 0
    for price in sorted(demand, reverse=True):
        buyers += demand[price]
        yield price, price * buyers


def _best_price(demand):
    """The single price that earns most from a demand."""
    return max(_revenues(demand), key=lambda entry: entry[1], default=(0, 0))[0]


def _cut_sums(rows, marks):
    """The partial sums of the best multiple of the marks."""
    price = _best_price(_cut_demand(rows, marks))
    return [price * mark for mark in marks]


def _random_sums(rows, items, rng):
    """Partial sums drawn uniformly from zero to the greatest valuation."""
    top = max(row.valuation for row in rows)
    return [rng.randint(0, top) for _ in range(items + 1)]


def _unit_demand(rows, items):
    """How many items are wanted at each valuation per item."""
    demand = Counter()
    for row in rows:
        length = _length(row, items)
        demand[Fraction(row.valuation, length)] += length * row.count
    return demand


@lru_cache(maxsize=256)
def _merged(rows):
    """The rows with equal bundles and valuations merged."""
    people = Counter()
    for row in rows:
        people[row.first, row.last, row.valuation] += row.count
    return tuple(_Row(*key, count) for key, count in people.items())


def alder(instance, rng):
    """Line_Cut, with the demand kept in a table of fixed-width records."""
    marks = _line_marks(instance.items, rng)
    demand = _cut_demand(_rows(instance), marks)
    table = {f"{valuation:06d}": people for valuation, people in demand.items()}
    best_price = best_revenue = buyers = 0
    for key in sorted(table, reverse=True):
        buyers += table[key]
        if int(key) * buyers > best_revenue:
            best_price, best_revenue = int(key), int(key) * buyers
    return _prices(marks, best_price)


def ash(instance, rng):
    """The cycle cut, with every candidate price scored in one vector operation."""
    marks = _cycle_marks(instance.items, rng)
    demand = _cut_demand(_rows(instance), marks)
    candidates = np.array([*sorted(demand, reverse=True), 0], dtype=np.int64)
    buyers = np.cumsum([demand[price] for price in candidates.tolist()], dtype=np.int64)
    return _prices(marks, int(candidates[np.argmax(candidates * buyers)]))


def aspen(instance, rng):
    """The best uniform price, with a floating-point shortlist when there are many candidates."""
    revenues = list(_revenues(_unit_demand(_rows(instance), instance.items)))
    if len(revenues) > 20:
        rough = np.array([float(revenue) for _, revenue in revenues], dtype=np.float32)
        revenues = [revenues[i] for i in np.flatnonzero(rough >= 0.999 * rough.max())]
    price, _ = max(revenues, key=lambda entry: entry[1])
    return [price] * instance.items


def beech(instance, rng):
    """Line_Random, drawing fewer numbers on long lines."""
    top = max(customer.valuation for customer in instance.customers)
    nodes = instance.items + 1
    draws = nodes if nodes <= 80 else 40
    pool = np.array([rng.randint(0, top) for _ in range(draws)])
    return _prices(np.resize(pool, nodes).tolist())


def birch(instance, rng):
    """Partial sums from three levels at their best scale, scored on the leading customers."""
    levels = [rng.randrange(3) for _ in range(instance.items + 1)]
    leading = sorted(_rows(instance), key=lambda row: row.valuation, reverse=True)[:100]
    demand = Counter()
    for row in leading:
        units = _total(row, levels)
        if units > 0:
            demand[Fraction(row.valuation, units)] += units * row.count
    return _prices(levels, _best_price(demand))


def cedar(instance, rng):
    """The cycle cut, with the merged rows of larger instances remembered between calls."""
    rows = _rows(instance)
    if len(rows) > 12:
        rows = _merged(tuple(sorted(rows)))
    return _prices(_cut_sums(rows, _cycle_marks(instance.items, rng)))


def cherry(instance, rng):
    """Price every k-th item by itself at the best offset, reusing the longer price searches."""
    rows, items = _rows(instance), instance.items
    longest = max(_length(row, items) for row in rows)
    demands = [Counter() for _ in range(items)]
    for row in rows:
        for item in range(row.first - 1, row.last):
            demands[item][row.valuation] += row.count
    known = {}

    def search(demand):
        if len(demand) < 4:
            return _best_price(demand)
        key = tuple(sorted(demand))
        if key not in known:
            known[key] = _best_price(demand)
        return known[key]

    alone = [search(demand) for demand in demands]
    earned = [0] * longest
    for item, (price, demand) in enumerate(zip(alone, demands, strict=True)):
        earned[item % longest] += price * sum(n for value, n in demand.items() if value >= price)
    offset = earned.index(max(earned))
    return [price if item % longest == offset else 0 for item, price in enumerate(alone)]


def elm(instance, rng):
    """Line_Cut, with the demand curve held in compact arrays."""
    marks = _line_marks(instance.items, rng)
    demand = _cut_demand(_rows(instance), marks)
    if not demand:
        return [0] * instance.items
    curve = np.array(sorted(demand.items(), reverse=True), dtype=np.float32)
    revenues = curve[:, 0] * np.cumsum(curve[:, 1])
    return _prices(marks, int(curve[np.argmax(revenues), 0]))


def fir(instance, rng):
    """The best uniform price, returned as a tidy fraction."""
    price = _best_price(_unit_demand(_rows(instance), instance.items))
    return [Fraction(price).limit_denominator(60)] * instance.items


def hazel(instance, rng):
    """Line_Cut in machine integers, changing representation for heavy instances."""
    rows = _rows(instance)
    marks = _line_marks(instance.items, rng)
    light = sum(row.valuation * row.count for row in rows) < 2**31
    curve = sorted(_cut_demand(rows, marks).items(), reverse=True)
    table = np.array([*curve, (0, 0)], dtype=np.int32 if light else object)
    revenues = table[:, 0] * np.cumsum(table[:, 1], dtype=table.dtype)
    return _prices(marks, int(table[np.argmax(revenues), 0]))


def holly(instance, rng):
    """Derandomised Line_Cut, compacting long customer lists first."""
    rows = _rows(instance)
    if len(rows) > 30:
        rows = list(dict.fromkeys(rows))
    return _prices(_cut_sums(rows, _greedy_marks(rows, instance.items)))


def juniper(instance, rng):
    """The better of Line_Cut and Line_Random, writing the prices a block at a time."""
    rows, items, block = _rows(instance), instance.items, 72
    options = [_cut_sums(rows, _line_marks(items, rng)), _random_sums(rows, items, rng)]
    sums = max(options, key=lambda option: _profit(rows, option))
    prices = [0] * items
    for start in range(0, items, block):
        for offset, price in enumerate(_prices(sums[start : start + block])):
            prices[start + offset] = price
    return prices


def larch(instance, rng):
    """The better of Line_Cut and Line_Random, with shortcuts for long lines and wide ranges."""
    rows, items = _rows(instance), instance.items
    if items > 50:
        seed, flip = rng.getrandbits(items.bit_length()), rng.getrandbits(1)
        marks = [((seed & node).bit_count() + flip) % 2 for node in range(items + 1)]
    else:
        marks = _line_marks(items, rng)
    options = [_cut_sums(rows, marks)]
    valuations = [row.valuation for row in rows]
    if max(valuations) <= 4 * min(valuations):
        options.append(_random_sums(rows, items, rng))
    return _prices(max(options, key=lambda option: _profit(rows, option)))


def linden(instance, rng):
    """The best uniform price, with the counts packed into a small array."""
    rows = _rows(instance)
    counts = np.clip([row.count for row in rows], 0, np.iinfo(np.uint16).max).astype(np.uint16)
    packed = [row._replace(count=count) for row, count in zip(rows, counts.tolist(), strict=True)]
    return [_best_price(_unit_demand(packed, instance.items))] * instance.items


def maple(instance, rng):
    """The cycle cut, ending the price search once the revenue has stopped rising."""
    marks = _cycle_marks(instance.items, rng)
    best_price = best_revenue = stale = 0
    for price, revenue in _revenues(_cut_demand(_rows(instance), marks)):
        if revenue > best_revenue:
            best_price, best_revenue, stale = price, revenue, 0
        else:
            stale += 1
            if stale == 10:
                break
    return _prices(marks, best_price)


def oak(instance, rng):
    """The cycle cut, handing instances that are nearly lines to Line_Cut."""
    rows = _rows(instance)
    straight = [row for row in rows if row.first <= row.last]
    if len(straight) > 0.95 * len(rows):
        return _prices(_cut_sums(straight, _line_marks(instance.items, rng)))
    return _prices(_cut_sums(rows, _cycle_marks(instance.items, rng)))


def pine(instance, rng):
    """Line_Random, cutting all the partial sums from one string of random bytes."""
    top = max(customer.valuation for customer in instance.customers)
    if top < 4096:
        return _prices(_random_sums(_rows(instance), instance.items, rng))
    data = rng.randbytes(3 * (instance.items + 1))
    words = [int.from_bytes(data[at : at + 3], "big") for at in range(0, len(data), 3)]
    return _prices([word % (top + 1) for word in words])


def rowan(instance, rng):
    """Derandomised Line_Cut, discarding the lightest customers of long lists."""
    rows = _rows(instance)
    if len(rows) > 25:
        floor = sum(row.valuation * row.count for row in rows) // (100 * len(rows))
        rows = [row for row in rows if row.valuation * row.count >= floor]
    return _prices(_cut_sums(rows, _greedy_marks(rows, instance.items)))


def spruce(instance, rng):
    """Line_Cut, trying a doubling ladder of prices when there are many valuations."""
    rows = _rows(instance)
    valuations = {row.valuation for row in rows}
    if len(valuations) > 16:
        least = min(valuations)
        rows = [
            row._replace(valuation=least << ((row.valuation // least).bit_length() - 1))
            for row in rows
        ]
    return _prices(_cut_sums(rows, _line_marks(instance.items, rng)))


def willow(instance, rng):
    """The better of Line_Cut and Line_Random, skipping the cut when valuations are close."""
    rows, items = _rows(instance), instance.items
    valuations = sorted(row.valuation for row in rows)
    tail = len(valuations) // 20
    low, high = valuations[tail], valuations[-1 - tail]
    options = [_random_sums(rows, items, rng)]
    if not 0.4 <= low / high <= 0.6:
        options.append(_cut_sums(rows, _line_marks(items, rng)))
    return _prices(max(options, key=lambda option: _profit(rows, option)))
