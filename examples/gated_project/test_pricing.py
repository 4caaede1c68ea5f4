from random import Random

import pytest
from hypothesis import given, settings
from pricing import price_by_distance, price_motorway, price_ring_road

from highway_verify import assert_bound
from highway_verify.strategies import cycle_instances


def test_one_fare_class_earns_a_quarter_of_the_optimum():
    assert_bound(price_motorway, "line", "4", single_valuation=True, items=2, cases=20)


def test_a_uniform_price_pays_for_long_trips():
    with pytest.raises(AssertionError, match="breaks"):
        assert_bound(price_by_distance, "line", "H(m)")


@settings(deadline=None, derandomize=True, max_examples=30)
@given(cycle_instances())
def test_a_full_turn_never_pays_the_driver(instance):
    assert sum(price_ring_road(instance, Random(0))) >= 0
