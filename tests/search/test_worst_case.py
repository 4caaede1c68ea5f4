from fractions import Fraction
from itertools import product
from math import inf
from random import Random

import numpy as np
import pytest

from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.algorithms.cycle_single_val import cycle_single_val
from highway_verify.bounds.bound import parse_bound
from highway_verify.expectation.market import incidence
from highway_verify.expectation.tables import customer_types, tables, with_counts
from highway_verify.model.errors import InputError
from highway_verify.model.pricing import COUPON, profit
from highway_verify.optimum.oracle.vertices import exhaustive_optimum
from highway_verify.search.sweep.engine import sweep
from highway_verify.spaces.space import Space, populated
from highway_verify.steps.directed_cut import cut_size
from highway_verify.worst_case import programs
from highway_verify.worst_case.fixed_items import worst_case
from highway_verify.worst_case.price_vertices import vertex_payments
from highway_verify.worst_case.simplex import Least


def test_the_witness_is_real_and_no_small_instance_does_worse(algorithm, measure):
    valuations = [2] if algorithm.single_valuation else [1, 2]
    space = Space(algorithm.topology, 3, 5, valuations, whole_cycle=not algorithm.reading)
    worst = worst_case(algorithm, space)
    instance = worst.witness.instance
    assert (instance.items, instance.valuation_range) == (3, (valuations[0], 2))
    real = measure(algorithm, instance).ratio
    assert worst.attained == (real == worst.ratio)
    if worst.ratio == inf:
        assert real >= 10_000
        return
    assert worst.ratio * Fraction(9999, 10_000) <= real <= worst.ratio
    # The first term lifts the bound away except where n = 3, s = 1 and l = 2.
    elsewhere = "1000*(3 - n)" + ("" if algorithm.single_valuation else " + 1000*(1 + s - l)")
    assert sweep(algorithm, parse_bound(f"{elsewhere} + {worst.ratio}"), space).verdict == "bounded"


@pytest.mark.parametrize(
    ("name", "items", "valuations", "ratio", "attained"),
    [
        ("line-cut", 1, [1], 4, True),
        # Many customers of valuation 1 pay 3/16 each, once a single one raises l to 3.
        ("line-random", 1, [1, 3], Fraction(16, 3), False),
        ("tree-random", 1, [8], Fraction(27, 5), True),
        # One item is priced at its best with chance 1/4.
        ("line-cut", 1, [1, 2, 3], 4, True),
        ("line-single-val", 2, [1], 2, True),
    ],
)
def test_cases_that_can_be_worked_by_hand(name, items, valuations, ratio, attained):
    algorithm = ALGORITHMS[name]
    worst = worst_case(algorithm, Space(algorithm.topology, items, 1, valuations))
    assert (worst.ratio, worst.attained) == (ratio, attained)


def test_the_sharper_single_valuation_bound_is_tight_at_four_items():
    worst = worst_case(ALGORITHMS["cycle-single-val"], Space("cycle", 4, 1, [1]))
    assert worst.ratio == worst.built_in_cut_ratio == Fraction(7, 3)


def test_the_cases_of_any_cut_are_the_real_function_with_each_maximum_cut():
    rng, space = Random(0), Space("cycle", 4, 1, [1])
    (frame,) = space.frames(4)
    bundles = space.bundles(frame)
    types = customer_types(bundles, [1])
    cases = tables(ALGORITHMS["cycle-single-val"].plan, frame, types, COUPON, any_cut=True)
    for _ in range(40):
        counts = np.bincount(rng.choices(range(len(types)), k=5), minlength=len(types)).tolist()
        instance = with_counts(frame, types, counts)

        def nth_maximum(nodes, arcs, _, n):
            splits = list(product((0, 1), repeat=nodes))
            most = max(cut_size(arcs, sides) for sides in splits)
            largest = [sides for sides in splits if cut_size(arcs, sides) == most]
            return list(largest[n % len(largest)])

        cuts = (lambda *given, n=n: nth_maximum(*given, n) for n in range(16))
        real = {profit(instance, cycle_single_val(instance, rng, cut)) for cut in cuts}
        assert {case.expected(counts) for case in cases if case.applies(counts)} == real


@pytest.mark.parametrize("topology", ["line", "cycle", "tree"])
def test_the_price_vertices_hold_an_optimum(topology):
    rng, space = Random(0), Space(topology, 4, 1, [2, 3, 7])
    for frame in list(space.frames(4))[::7]:
        bundles = space.bundles(frame)
        payments, unit = vertex_payments(incidence(frame, bundles), space.valuations)
        for _ in range(8):
            people = [(rng.randrange(len(bundles)), rng.choice([2, 3, 7])) for _ in range(6)]
            earned = sum(payments[:, b] * (payments[:, b] <= w * unit) for b, w in people)
            instance = populated(frame, ((*bundles[b], w) for b, w in people))
            assert Fraction(int(earned.max()), unit) == exhaustive_optimum(instance).profit


def test_a_wrong_answer_from_the_simplex_method_is_caught(monkeypatch):
    def understated(*arguments, real=programs.least_cost):
        least = real(*arguments)
        return Least(least.value * 2, least.counts, least.planes, least.conditions)

    monkeypatch.setattr(programs, "least_cost", understated)
    with pytest.raises(ArithmeticError):
        worst_case(ALGORITHMS["line-cut"], Space("line", 2, 1, [1, 2]))


@pytest.mark.parametrize(
    ("name", "items", "message"), [("line-cut", 30, "too many"), ("line-single-val", 2, "single")]
)
def test_an_impossible_request_is_refused_at_once(name, items, message):
    with pytest.raises(InputError, match=message):
        worst_case(ALGORITHMS[name], Space("line", items, 1, [1, 2]))
