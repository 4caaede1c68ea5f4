"""Each algorithm against a literal version of its figure: the same draws, prices and ties."""

from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from random import Random

import pytest

from highway_verify import Instance, profit
from highway_verify.algorithms import cycle_as_printed as printed
from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.algorithms.cycle_single_val import cycle_single_val
from highway_verify.algorithms.line_single_val import line_single_val
from highway_verify.model.dag import Arc, prices_from_sums
from highway_verify.model.errors import HypothesisError
from highway_verify.steps.last_item import outside_line


def best(instance, candidates):
    return max(candidates, key=partial(profit, instance))


def every_x(instance, sums):
    s, l = instance.valuation_range
    return best(
        instance, (prices_from_sums(instance, [x * y for y in sums]) for x in range(s, l + 1))
    )


def coins(count, rng):
    return [[rng.randrange(2) for _ in range(count)]]


def parities(count, rng):
    seeds = next(2**k for k in range(count + 1) if 2**k > count)
    return [[f"{seed & u:b}".count("1") % 2 for u in range(1, count + 1)] for seed in range(seeds)]


def random_sums(instance, rng):
    l = max(c.valuation for c in instance.customers)
    return prices_from_sums(instance, [rng.randint(0, l) for _ in range(instance.items + 1)])


def cut(instance, rng, splits=coins):
    return best(instance, (every_x(instance, bits) for bits in splits(instance.items + 1, rng)))


def combined(instance, rng):
    return best(instance, [random_sums(instance, rng), cut(instance, rng)])


def cut_with_a_turn(instance, rng, splits=coins):
    turned = ([*bits, bits[0] + 1] for bits in splits(instance.items, rng))
    return best(instance, (every_x(instance, sums) for sums in turned))


def figure_3(instance, rng, reading, splits=coins):
    n = instance.items
    tails = {
        (c.first - 1 or n) if reading == "shifted-arcs" else c.first for c in instance.customers
    }
    ends = sorted(tails | {c.last for c in instance.customers})

    def sum_at(item, bits):
        if item in ends:
            return Fraction(1 if bits[ends.index(item)] else -1, 2)
        if item == 0:
            return 0 if reading == "fixed-origin" else sum_at(n, bits)
        return 0 if reading == "zero-outside" else sum_at(item - 1, bits)

    all_sums = ([sum_at(item, bits) for item in range(n + 1)] for bits in splits(len(ends), rng))
    return best(instance, (every_x(instance, sums) for sums in all_sums))


def largest_cut(instance, items, customers):
    """Prices for `items`, taken as a line, by the first split that earns most from `customers`."""
    w = instance.customers[0].valuation
    steps = (
        {item: w * (b - a) for item, (a, b) in zip(items, pairwise([0, *bits]), strict=True)}
        for bits in product((0, 1), repeat=len(items))
    )
    vectors = ([step.get(item, 0) for item in range(1, instance.items + 1)] for step in steps)
    return best(instance.with_customers(customers), vectors)


def figure_4(instance, h):
    n, w = instance.items, instance.customers[0].valuation
    outside = [c for c in instance.customers if h not in instance.bundle(c)]
    wanted = {item for c in outside for item in instance.bundle(c)}
    clockwise = [item for item in (*range(h + 1, n + 1), *range(1, h)) if item in wanted]

    def with_h_at(price, prices):
        return [price if item == h else other for item, other in enumerate(prices, 1)]

    tau_out = largest_cut(instance, clockwise, outside)
    tau = best(instance, (with_h_at(price, tau_out) for price in (-w, 0, w, 2 * w)))
    return best(instance, [with_h_at(w, [0] * n), tau])


def assert_alike(function, figure, instances):
    for seed, instance in enumerate(instances):
        ours, theirs = Random(seed), Random(seed)
        assert function(instance, ours) == figure(instance, theirs), instance
        assert ours.getstate() == theirs.getstate()


FIGURES = {
    "line-random": random_sums,
    "line-cut": cut,
    "line-cut-derandomized": partial(cut, splits=parities),
    "line-combined": combined,
    "cycle-as-printed": partial(figure_3, reading="copy-predecessor"),
    "cycle-cut": cut_with_a_turn,
    "cycle-cut-derandomized": partial(cut_with_a_turn, splits=parities),
    "tree-random": random_sums,
    "tree-cut": cut,
}


@pytest.mark.parametrize("name", FIGURES)
def test_an_algorithm_follows_its_figure(name, instances):
    algorithm = algorithm_named(name)
    assert_alike(algorithm.function, FIGURES[name], instances(algorithm.topology, 60))


@pytest.mark.parametrize("reading", printed.MARKINGS)
def test_figure_3_under_each_reading(reading, instances):
    algorithm = algorithm_named("cycle-as-printed", reading)
    assert algorithm.reading == reading
    figure = partial(figure_3, reading=reading)
    assert_alike(algorithm.function, figure, instances("cycle", 40))
    derandomized = partial(printed.cycle_as_printed_derandomized, reading=reading)
    assert_alike(derandomized, partial(figure, splits=parities), instances("cycle", 10))


def test_the_derandomised_figure_3_assumes_a_cycle():
    with pytest.raises(HypothesisError):
        printed.cycle_as_printed_derandomized(Instance.line(1, [(1, 1, 1)]), Random(0))


def test_the_single_valuation_line_prices_the_first_largest_cut(instances):
    for line in instances("line", 40, valuations=[3]):
        expected = largest_cut(line, range(1, line.items + 1), line.customers)
        assert line_single_val(line, None) == expected


def test_any_cut_may_be_plugged_in_and_its_first_node_moves_to_the_left():
    def given_cut(nodes, arcs, rng):
        assert (nodes, arcs, rng) == (3, [Arc(0, 2, 5, 4)], "the rng")
        return [1, 0, 1]

    assert line_single_val(Instance.line(2, [(1, 2, 5, 4)]), "the rng", given_cut) == [0, 5]


def test_figure_4(instances):
    for cycle in instances("cycle", 80, items=6, valuations=[3]):
        assert cycle_single_val(cycle, None) == figure_4(cycle, cycle.items)


def test_the_outside_line_holds_only_items_that_outsiders_want():
    cycle = Instance.cycle(6, [(3, 4, 3, 2), (1, 1, 3), (5, 2, 3)])
    assert outside_line(cycle) == ([1, 3, 4], Instance.line(3, [(2, 3, 3, 2), (1, 1, 3)]))


def test_the_ends_of_the_arcs_draw_their_sides_in_rising_order():
    assert printed.READINGS["zero-outside"].ends(Instance.cycle(64, [(64, 3, 1)])) == [3, 64]
