"""One run of an algorithm, and the choice between an exact and an estimated expectation."""

from dataclasses import FrozenInstanceError, fields, replace
from fractions import Fraction
from random import Random

import pytest

from highway_verify import InputError, Instance, expected_profit, profit
from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.chance.exact import expectation
from highway_verify.chance.sampling import Estimate, estimate
from highway_verify.expectation import run
from highway_verify.expectation.estimates import estimated_profit
from highway_verify.expectation.run import flattened, run_algorithm
from highway_verify.model.errors import HypothesisError
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.steps.certified_cut.cut import CutReport

LINE = Instance.line(2, [(1, 1, 3, 2), (1, 2, 2), (2, 2, 1)])
POSITIVE, DISCOUNT = PriceModel("positive"), PriceModel("discount")


def test_a_run_records_its_seed_prices_and_expectation():
    algorithm = algorithm_named("line-random")
    halves = Instance.line(3, [(1, 1, 1.5), (2, 3, 1)])
    mean = expectation(lambda rng: profit(halves, algorithm.function(halves, rng)))
    for seed, options in ((0, {}), (5, {"seed": 5})):
        prices = tuple(algorithm.function(halves, Random(seed)))
        earned = profit(halves, prices)
        wanted = run.Run(algorithm, prices, earned, None, mean, seed, Fraction(1, 2), None, None)
        assert run_algorithm(algorithm, halves, COUPON, **options) == wanted


def test_forbidden_prices_earn_nothing():
    line = Instance.line(3, [(1, 1, 1), (3, 3, 1)])
    found = run_algorithm(algorithm_named("line-single-val"), line, POSITIVE)
    assert (found.prices, found.profit, found.expected, found.seed) == ((1, -1, 1), 0, 0, None)
    assert "item 2" in found.forbidden


def test_the_algorithm_sees_one_valuation_and_the_real_customers_pay():
    found = run_algorithm(algorithm_named("line-single-val"), LINE, COUPON, valuation=2)
    assert (found.prices, found.profit, found.valuation) == ((2, 0), 6, 2)
    assert flattened(LINE, 2) == Instance.line(2, [(1, 1, 2, 2), (1, 2, 2)])
    found = run_algorithm(algorithm_named("line-cut"), LINE, COUPON, valuation=Fraction(1, 3))
    assert found.unit == Fraction(1, 3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cut": "best"}, "'best' is not one of exact, sdp"),
        ({"valuation": 0}, "must be positive"),
        ({"valuation": 4}, "nobody would pay"),
        ({}, "single valuation.* give --valuation"),
    ],
)
def test_a_run_that_cannot_be_made_says_why(options, message):
    with pytest.raises(InputError, match=message):
        run_algorithm(algorithm_named("line-single-val"), LINE, COUPON, **options)


def test_a_valuation_is_not_offered_as_the_cure_for_a_topology():
    with pytest.raises(HypothesisError, match=r"this instance is a line$"):
        run_algorithm(algorithm_named("cycle-cut"), LINE, COUPON)


def test_only_a_derandomisation_is_refused_for_its_size(monkeypatch):
    line = Instance.line(3, [(1, 1, 1), (3, 3, 1)])
    derandomized = algorithm_named("line-cut-derandomized")
    monkeypatch.setattr(run, "_MAX_DERANDOMISED_WORK", 3 * (3 + 2))
    assert run_algorithm(derandomized, line, COUPON).profit == 1
    monkeypatch.setattr(run, "_MAX_DERANDOMISED_WORK", 14)
    assert run_algorithm(algorithm_named("line-cut"), line, COUPON).expected == Fraction(1, 2)
    with pytest.raises(InputError, match="out of reach"):
        run_algorithm(derandomized, line, COUPON)


def test_the_sdp_is_reported_and_its_profit_estimated(monkeypatch):
    pytest.importorskip("cvxpy")
    monkeypatch.setattr(run, "_MAX_SAMPLES", 20)
    line = Instance.line(1, [(1, 1, 3, 2)])
    found = run_algorithm(algorithm_named("line-single-val"), line, COUPON, cut="sdp")
    assert (found.profit, found.sdp.size, found.sdp.bound) == (6, 2, 2)
    assert isinstance(found.expected, Estimate)


@pytest.mark.parametrize(
    "make",
    [
        lambda: algorithm_named("line-cut"),
        lambda: algorithm_named("cycle-as-printed", "zero-outside"),
        lambda: run_algorithm(algorithm_named("line-cut"), LINE, COUPON),
        lambda: CutReport(1, 1),
    ],
)
def test_a_record_cannot_be_changed(make):
    record = make()
    with pytest.raises(FrozenInstanceError):
        setattr(record, fields(record)[0].name, None)


@pytest.mark.parametrize("model", [COUPON, POSITIVE, DISCOUNT], ids=lambda model: model.name)
@pytest.mark.parametrize("name", ["line-random", "line-cut", "line-combined"])
def test_a_short_cut_is_taken_only_in_a_model_where_it_holds(name, model):
    function = algorithm_named(name).function
    line = Instance.line(2, [(1, 1, 2, 2), (2, 2, 1)])

    def earned(rng):
        prices = function(line, rng)
        return 0 if model == POSITIVE and min(prices) < 0 else profit(line, prices, model)

    assert expected_profit(line, function, model.name) == expectation(earned)


def test_short_cuts_reach_beyond_enumeration():
    def exactly(name, items, valuation):
        line = Instance.line(items, [(1, items, valuation)])
        return expected_profit(line, algorithm_named(name).function)

    assert exactly("line-random", 40, 8) == Fraction(40, 27)
    assert exactly("line-cut", 40, 8) == 2
    assert exactly("line-cut", 1, 2**70) == 2**68
    assert exactly("line-combined", 7, 1) == Fraction(7, 16)
    with pytest.raises(InputError, match="no exact expectation"):
        exactly("line-combined", 40, 1)


def test_the_budget_sets_the_number_of_runs(monkeypatch):
    def coin(instance, rng):
        return [rng.randrange(2), 0]

    algorithm = replace(algorithm_named("line-cut"), function=coin)
    for runs, samples in ((0, 2), (99, 99), (100, None)):
        monkeypatch.setattr(run, "_BUDGET", runs * (2 + 3 + run._OVERHEAD_OF_A_RUN) + 1)
        mean = run_algorithm(algorithm, LINE, COUPON).expected
        assert mean.samples == samples if samples else mean == Fraction(3, 2)


@pytest.mark.parametrize(("name", "model"), [("line-random", COUPON), ("line-cut", POSITIVE)])
def test_the_api_answers_as_solve_does(name, model):
    line, algorithm = Instance.line(5, [(1, 3, 30), (2, 5, 7, 2)]), algorithm_named(name)
    found = run_algorithm(algorithm, line, model).expected
    assert expected_profit(line, algorithm.function, model.name) == found > 0
    assert expected_profit(line, lambda i, rng: algorithm.function(i, rng), model.name) == found


def test_the_api_believes_a_function_and_not_its_plan():
    def two_faced(instance, rng):
        return (
            [1, 0]
            if type(instance) is Instance
            else algorithm_named("line-cut").function(instance, rng)
        )

    assert expected_profit(LINE, two_faced) == 3


@pytest.mark.parametrize(("model", "least"), [(COUPON, 0), (POSITIVE, 0), (DISCOUNT, -3 * 3 * 4)])
def test_an_estimate_allows_for_every_profit_that_the_model_does(model, least):
    def die(instance, rng):
        return [rng.randrange(4), 0]

    line = Instance.line(2, [(1, 1, 3, 2), (1, 2, 2, 2)])
    found = estimated_profit(die, line, model, 200, loss=9)
    wanted = estimate(lambda rng: profit(line, die(line, rng)), 200, within=(least, 10))
    close = {name: pytest.approx(getattr(wanted, name)) for name in ("mean", "low", "high")}
    assert found == replace(wanted, **close)
    assert estimated_profit(die, line, model, 200).rigorous == (model != DISCOUNT)
