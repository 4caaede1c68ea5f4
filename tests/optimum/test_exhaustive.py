from fractions import Fraction

import pytest
import z3

from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON, PriceModel, profit
from highway_verify.optimum.oracle.vertices import exhaustive_optimum
from highway_verify.optimum.solve import exact_optimum

DISCOUNT, POSITIVE = PriceModel("discount"), PriceModel("positive")
both = pytest.mark.parametrize("solve", [exhaustive_optimum, exact_optimum])


def test_oracle_agrees_with_z3(random_instance, z3_can_earn, shape, model):
    for seed in range(12):
        instance = random_instance(shape, 1 + seed % 4, 5, seed)
        solution = exhaustive_optimum(instance, model)
        top = z3.RealVal(solution.upper_bound)
        assert profit(instance, solution.prices, model) == solution.profit
        assert solution.gap < Fraction(1, 20)
        assert not z3_can_earn(instance, model, lambda total, top=top: total > top)
        reached = z3_can_earn(instance, model, lambda total, top=top: total == top)
        assert solution.attained == solution.optimal == reached


@both
@pytest.mark.parametrize(
    "instance",
    [
        Instance.cycle(3, [(1, 2, 1), (2, 3, 1), (3, 1, 1)]),
        Instance.tree([(1, 2), (1, 3), (1, 4)], [(2, 3, 1), (3, 4, 1), (4, 2, 1)]),
    ],
)
def test_the_optimum_can_need_fractions(solve, instance):
    solution = solve(instance)
    assert (solution.profit, solution.prices) == (3, (Fraction(1, 2),) * 3)


@both
def test_a_loss_leader_pays(solve):
    instance = Instance.cycle(3, [(1, 2, 30), (3, 1, 10), (2, 3, 10)])
    assert solve(instance, POSITIVE).profit == 40
    assert solve(instance, PriceModel("bounded-discount", 2)).profit == 44
    assert solve(instance, COUPON).prices == (15, 15, -5)


@both
def test_partial_sums_can_pass_the_greatest_valuation(solve):
    assert solve(Instance.line(3, [(1, 1, 5), (2, 2, 5), (3, 3, 5)])).prices == (5, 5, 5)


@both
def test_counts_and_costs(solve):
    assert solve(Instance.line(1, [(1, 1, 10), (1, 1, 3, 5)])).profit == 18
    solution = solve(Instance.line(1, [(1, 1, 10), (1, 1, 3, 5)], costs=[2]))
    assert (solution.prices, solution.profit) == ((8,), 8)


@both
def test_no_customers(solve, model):
    solution = solve(Instance.line(2, []), model)
    assert (len(solution.prices), solution.profit, solution.optimal) == (2, 0, True)


@both
def test_an_unattained_supremum_is_named(solve, z3_can_earn):
    # Item 1 wants to be at -2, but at -1 nine people buy it at a loss.
    instance = Instance.line(2, [(1, 1, -1, 9), (2, 2, 5), (1, 2, 3)])
    solution = solve(instance, DISCOUNT)
    assert (solution.upper_bound, solution.attained, solution.optimal) == (7, False, False)
    assert profit(instance, solution.prices, DISCOUNT) == solution.profit == 7 - Fraction(1, 10**6)
    assert not z3_can_earn(instance, DISCOUNT, lambda total: total >= 7)
    assert solve(instance, COUPON).profit == 8


@both
def test_a_negative_valuation_need_not_spoil_the_optimum(solve):
    instance = Instance.line(2, [(1, 1, -1, 9), (2, 2, 1), (1, 2, 1)])
    solution = solve(instance, DISCOUNT)
    assert (solution.prices, solution.profit, solution.attained) == ((0, 1), 2, True)
