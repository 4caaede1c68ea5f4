"""Functions made of steps have plans, and every other function is refused by its line."""

import random
import time
from functools import partial

import numpy as np
import pytest

from highway_verify import Instance
from highway_verify.algorithms.catalogue import ALGORITHMS, algorithm_named
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.algorithms.line_random import line_random
from highway_verify.steps import (
    assumes,
    best_multiple,
    derandomize,
    draw_sums,
    most_profitable,
    price_outside_last_item,
    prices_from_sums,
)
from highway_verify.steps.plan import (
    BestMultiple,
    Derandomize,
    DrawnSums,
    MostProfitable,
    Plan,
    PricesFromSums,
    plan_to_json,
    steps_in,
)
from highway_verify.steps.symbolic import NoPlanError
from highway_verify.steps.tracing import plan_of

COINS = DrawnSums(0, 1)
CUT = BestMultiple(PricesFromSums(COINS))


def test_the_plans_of_the_line_algorithms():
    assert algorithm_named("line-cut").plan == Plan("line", False, (COINS,), CUT)
    assert algorithm_named("line-cut-derandomized").plan == Plan(
        "line", False, (), Derandomize(COINS, CUT)
    )
    sums, coins = DrawnSums(0, "l"), DrawnSums(1, 1)
    better = MostProfitable((PricesFromSums(sums), BestMultiple(PricesFromSums(coins))))
    assert algorithm_named("line-combined").plan == Plan("line", False, (sums, coins), better)


@pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
def test_every_built_in_algorithm_has_a_plan(algorithm):
    plan = algorithm.plan
    assert (plan.topology, plan.single_valuation) == (
        algorithm.topology,
        algorithm.single_valuation,
    )
    assert set(plan.draws) <= set(steps_in(plan.prices))


def test_a_plan_as_json():
    coins = {"step": "DrawnSums", "number": 0, "top": 1, "weights": None, "turn": None}
    assert plan_to_json(plan_of(line_cut)) == {
        "topology": "line",
        "single_valuation": False,
        "draws": [coins],
        "prices": {"step": "BestMultiple", "prices": {"step": "PricesFromSums", "sums": coins}},
    }


@pytest.mark.parametrize(("weights", "lowest"), [([3, 3], None), ([2, 6], (1, 3))])
def test_weights_are_kept_in_lowest_terms(weights, lowest):
    @assumes("line")
    def bent(instance, rng):
        return prices_from_sums(instance, draw_sums(instance, rng, 1, weights))

    assert plan_of(bent).draws == (DrawnSums(0, 1, lowest),)


def test_algorithms_may_be_combined_without_assumes():
    def both(instance, rng):
        return most_profitable(instance, [line_random(instance, rng), line_cut(instance, rng)])

    assert plan_of(both, "line") == algorithm_named("line-combined").plan


def swallowed(instance):
    try:
        return instance.items > 6
    except BaseException:
        return False


# Each is given the instance, the rng and Line_Cut's prices, and is the line to be named.
PEEKS = [
    (lambda i, rng, p: i.items > 6, "looks at instance.items"),
    (lambda i, rng, p: list(i.customers), "looks at instance.customers"),
    (lambda i, rng, p: isinstance(i, Instance), "looks at the instance"),
    (lambda i, rng, p: rng.random(), "draws from rng by itself"),
    (lambda i, rng, p: i.valuation_range[1] > 100, "computes with the valuations"),
    (lambda i, rng, p: int(i.valuation_range[1]), "computes with the valuations"),
    (lambda i, rng, p: [2 * price for price in p], "computes with the prices"),
    (lambda i, rng, p: p.reverse(), "computes with the prices"),
    (lambda i, rng, p: random.random() < 1e-9, "uses chance or the clock"),
    (lambda i, rng, p: random.randrange(10**9) == 0, "uses chance or the clock"),
    (lambda i, rng, p: time.time() < 0, "uses chance or the clock"),
    (lambda i, rng, p: draw_sums(i, None, 1), "another rng"),
    (lambda i, rng, p: draw_sums(i, rng, i.valuation_range[0]), "has s as the top"),
    (lambda i, rng, p: derandomize(i, lambda j, _: draw_sums(j, rng, 1)), "another rng"),
    (lambda i, rng, p: derandomize(i, line_random), "fair coins"),
    (lambda i, rng, p: best_multiple(i, [1, 1]), "prices that a step made"),
    (lambda i, rng, p: 1 / 0, "raises ZeroDivisionError"),
]


@assumes("line")
def peeking(instance, rng, peek):
    prices = line_cut(instance, rng)
    peek(instance, rng, prices)
    return prices


@pytest.mark.parametrize(("peek", "reason"), PEEKS)
def test_a_refusal_names_the_line(peek, reason):
    line = peek.__code__.co_firstlineno
    with pytest.raises(NoPlanError, match=rf"test_tracing.py, line {line}, .*{reason}.*: \(lambda"):
        plan_of(partial(peeking, peek=peek))


@pytest.mark.parametrize(
    ("peek", "reason"),
    [
        (lambda i, rng, p: swallowed(i), "looks at instance.items"),
        (lambda i, rng, p: np.random.rand(), "numpy.random"),
    ],
)
def test_a_quiet_look_is_still_a_look(peek, reason):
    np.random.rand()
    with pytest.raises(NoPlanError, match=reason):
        plan_of(partial(peeking, peek=peek))


def test_a_function_that_remembers_its_calls_has_no_plan():
    algorithms = iter([line_cut, line_random])
    with pytest.raises(NoPlanError, match="other steps on a second call"):
        plan_of(lambda instance, rng: next(algorithms)(instance, rng), "line")


def test_steps_need_assumes():
    with pytest.raises(NoPlanError, match="outside a function marked @assumes"):
        plan_of(lambda instance, rng: draw_sums(instance, rng, 1), "line")


def test_prices_belong_to_their_instance():
    @assumes("cycle")
    def mixed(instance, rng):
        prices = prices_from_sums(instance, draw_sums(instance, rng, 1))
        return price_outside_last_item(instance, lambda line: prices)

    with pytest.raises(NoPlanError, match="for this instance"):
        plan_of(mixed)


def test_a_constant_is_no_plan():
    with pytest.raises(NoPlanError, match="returns prices that no step made"):
        plan_of(lambda instance, rng: [1], "line")
