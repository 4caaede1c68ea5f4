"""The shared steps: best of x, the sample space, and the hypotheses."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from highway_verify import InputError, Instance, profit
from highway_verify.algorithms.catalogue import ALGORITHMS, algorithm_named
from highway_verify.model.errors import HypothesisError
from highway_verify.spaces.strategies import cycle_instances, line_instances, tree_instances
from highway_verify.steps.assumptions import in_whole_units
from highway_verify.steps.best_of import best_multiple
from highway_verify.steps.coins import pairwise_independent_sides

SIZES = {"max_items": 5, "max_valuation": 20, "max_count": 4}


def instance_for(algorithm, customers, costs=None):
    if algorithm.topology == "tree":
        return Instance.tree([(1, 2), (2, 3)], customers, "vertices", costs)
    return getattr(Instance, algorithm.topology)(3, customers, costs)


@settings(max_examples=300)
@given(line_instances(**SIZES) | cycle_instances(**SIZES) | tree_instances(**SIZES), st.data())
def test_best_of_x_equals_the_printed_loop(instance, data):
    halves = st.integers(-2, 3).map(lambda k: Fraction(k, 2))
    pattern = [data.draw(halves) for _ in range(instance.items)]
    s, l = instance.valuation_range
    every_x = ([x * price for price in pattern] for x in range(s, l + 1))
    assert best_multiple(instance, pattern) == max(every_x, key=lambda p: profit(instance, p))


@pytest.mark.parametrize("nodes", [1, 2, 3, 4, 7, 8, 9, 23])
def test_the_sample_space_is_small_and_pairwise_independent(nodes):
    space = list(pairwise_independent_sides(nodes))
    assert len(space) <= 2 * nodes
    assert all(2 * sum(bits) == len(space) for bits in zip(*space, strict=True))
    for u, v in combinations(range(nodes), 2):
        assert list(Counter((p[u], p[v]) for p in space).values()) == [len(space) / 4] * 4


@pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
class TestEveryAlgorithm:
    def test_names_the_topology_it_assumes(self, algorithm):
        other = Instance("cycle" if algorithm.topology == "line" else "line", 1, ())
        with pytest.raises(
            HypothesisError, match=f"{algorithm.name} assumes a {algorithm.topology}"
        ):
            algorithm.function(other, Random(0))

    def test_keeps_its_name(self, algorithm):
        assert algorithm.function.__name__ == algorithm.name.replace("-", "_")

    def test_prices_decimals_as_their_whole_multiples(self, algorithm):
        other = 13 if algorithm.single_valuation else 7
        rows = [(1, 2, 13, 10**12), (2, 3, other, 10**12 + 1), (3, 3, 13, 1)]
        whole = instance_for(algorithm, rows)
        decimal = whole.with_customers((a, b, Fraction(w, 20), k) for a, b, w, k in rows)
        for seed in range(5):
            scaled = [20 * price for price in algorithm.function(decimal, Random(seed))]
            assert scaled == algorithm.function(whole, Random(seed))

    def test_works_on_the_reduced_instance(self, algorithm):
        costly = instance_for(algorithm, [(1, 2, 8), (3, 3, 9), (2, 2, 1)], [1, 2, 4])
        reduced = instance_for(algorithm, [(1, 2, 5), (3, 3, 5)])
        assert algorithm.function(costly, Random(3)) == algorithm.function(reduced, Random(3))

    def test_prices_at_zero_when_nobody_can_pay(self, algorithm):
        assert algorithm.function(instance_for(algorithm, [(1, 1, 0)]), Random(0)) == [0, 0, 0]


@pytest.mark.parametrize("name", ["line-single-val", "cycle-single-val"])
def test_a_single_valuation_is_a_named_hypothesis(name):
    instance = instance_for(ALGORITHMS[name], [(1, 1, 0.5), (2, 2, 3)])
    with pytest.raises(HypothesisError, match=r"single valuation.* from 0\.5 to 3"):
        ALGORITHMS[name].function(instance, Random(0))


@pytest.mark.parametrize(
    "arguments", [("line",), ("line-cut", "zero-outside"), ("cycle-as-printed", "other")]
)
def test_an_unknown_name_or_reading_is_refused(arguments):
    with pytest.raises(InputError):
        algorithm_named(*arguments)


def test_the_catalogue_marks_the_algorithms_that_assume_a_single_valuation():
    marked = [name for name in ALGORITHMS if algorithm_named(name).single_valuation]
    assert marked == ["line-single-val", "cycle-single-val"]


def test_whole_units_leave_out_those_who_cannot_pay():
    def whole(*valuations):
        instance, unit = in_whole_units(Instance.line(1, [(1, 1, w) for w in valuations]))
        assert all(type(c.valuation) is int for c in instance.customers)
        return [c.valuation for c in instance.customers], unit

    assert whole(1, 4) == ([1, 4], 1)
    assert whole(0.5, 10**30 + 1) == ([1, 2 * 10**30 + 2], Fraction(1, 2))
    assert whole(0, -1) == ([], 1)
    assert whole(1, 0, 4) == ([1, 4], 1)
    assert whole(0.5, -1, Fraction(2, 3), 2) == ([3, 4, 12], Fraction(1, 6))


def test_best_of_x_is_exact_with_huge_counts_and_small_profits():
    line = Instance.line(1, [(1, 1, 1, 10**20), (1, 1, 2, 10**20 + 1)])
    assert best_multiple(line, [1]) == [2]
    assert best_multiple(line, [Fraction(1, 10**30)]) == [Fraction(2, 10**30)]
