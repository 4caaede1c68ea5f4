from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from highway_verify import InputError, Instance, profit
from highway_verify.model.numbers import common_unit, exact, show
from highway_verify.model.pricing import ForbiddenPriceError, PriceModel, payments

# At prices 5 and -2: two people pay 5, one pays exactly their 3, one is paid 2, one stays away.
ROAD = Instance.line(2, [(1, 1, 6, 2), (1, 2, 3), (2, 2, 1), (1, 1, 4)])


def test_only_the_coupon_model_forgives_a_loss():
    assert profit(ROAD, [5, -2]) == 13
    assert profit(ROAD, [5, -2], "discount") == 11
    assert profit(ROAD, [5, -2], PriceModel("bounded-discount", 2)) == 11
    assert profit(ROAD, [3, 0], "positive") == 12


@pytest.mark.parametrize(
    "model", ["positive", "bounded-discount", PriceModel("bounded-discount", Fraction(3, 2))]
)
def test_a_price_below_the_floor_is_forbidden(model):
    with pytest.raises(ForbiddenPriceError, match="item 2 is priced -2"):
        profit(ROAD, [5, -2], model)


def test_costs_reduce_valuations_and_bound_discounts():
    instance = Instance.line(2, [(1, 2, 10), (2, 2, 1)], costs=[1, 3])
    assert profit(instance, [7, -1], "bounded-discount") == 6
    assert profit(instance, [9, -3], "bounded-discount") == 6 - 3
    with pytest.raises(ForbiddenPriceError):
        profit(instance, [-2, 0], "bounded-discount")


def test_the_example_of_popat_and_wu():
    triangle = Instance.cycle(3, [(1, 2, 30), (3, 1, 10), (2, 3, 10)])
    assert profit(triangle, [15, 15, -5]) == 50


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        ([1], "1 prices for 2 items"),
        ([1, 2, 3], "more prices"),
        ([1, float("inf")], "item 2: inf"),
        ([True, 1], "item 1"),
        ({1: 1, 2: 2}, "got dict"),
        (None, "got NoneType"),
    ],
)
def test_a_bad_price_vector_names_its_fault(prices, message):
    with pytest.raises(InputError, match=message):
        profit(ROAD, prices)


@pytest.mark.parametrize("arguments", [("free",), ("coupon", 1), ("bounded-discount", -1)])
def test_a_bad_model_is_refused(arguments):
    with pytest.raises(InputError):
        PriceModel(*arguments)


@pytest.mark.parametrize("tenth", [0.1, Decimal("0.1"), np.float32(0.1), Fraction(1, 10)])
def test_a_tenth_is_exact_in_any_type(tenth):
    assert exact(tenth) == Fraction(1, 10)


@given(st.fractions() | st.decimals(-99, 99, places=3).map(Fraction))
def test_fraction_reads_what_show_writes(value):
    assert Fraction(show(exact(value))) == value


def test_common_unit():
    assert common_unit([Fraction("0.65"), Fraction("1.5"), 2]) == Fraction(1, 20)
    assert common_unit([4, 6]) == 1


def test_payments_at_fractional_prices():
    assert payments(ROAD, [Fraction(9, 2), Fraction(-3, 2)]) == [Fraction(9, 2), 3, 0, 0]
