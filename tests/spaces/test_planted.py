from dataclasses import replace
from itertools import islice
from random import Random

import pytest
from hypothesis import find, given, settings

from highway_verify import profit
from highway_verify.model.pricing import PriceModel
from highway_verify.optimum.solve import exact_optimum
from highway_verify.spaces.planted.family import Family
from highway_verify.spaces.planted.instances import every_kind, long_trips, on_one_bundle
from highway_verify.spaces.planted.shrinking import shrunk
from highway_verify.strategies import line_instances, planted_instances

TOPOLOGIES = ("line", "cycle", "tree")
MODELS = [*map(PriceModel, ("coupon", "positive", "discount")), PriceModel("bounded-discount", 2)]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_planted_prices_are_allowed_and_nearly_always_the_best(topology, model):
    family = Family(topology, 30, 30, model=model)
    found = list(islice(every_kind(family, Random(1)), 30))
    for instance, best in found:
        assert family.admits(instance)
        assert 0 < profit(instance, best.prices, model) == best.profit <= best.upper_bound
    assert sum(best.profit > 0.99 * best.upper_bound for _, best in found) >= 24


@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_the_optimum_lies_between_the_two_ends(topology):
    for instance, best in islice(every_kind(Family(topology, 4, 10), Random(2)), 15):
        assert best.profit <= exact_optimum(instance).profit <= best.upper_bound


@pytest.mark.parametrize(
    "limits",
    [
        {"items": 1, "rows": 1, "valuations": (7,), "count": 1},
        {"items": 2, "rows": 20, "valuations": (2, 3, 900), "count": 3},
        {"items": 20, "rows": 2, "valuations": range(1, 3)},
        {"items": 12, "rows": 12, "single_valuation": True},
    ],
)
@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_every_kind_keeps_to_narrow_limits(topology, limits):
    family = replace(Family(topology), **limits)
    assert all(family.admits(i) for i, _ in islice(every_kind(family, Random(3)), 90))
    assert all(family.admits(on_one_bundle(family, Random(seed)).instance) for seed in range(60))


@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_single_customers_come_in_every_length(topology):
    trips = [i for i, _ in long_trips(Family(topology, 40), Random(4))]
    assert sorted(len(i.bundle(i.customers[0])) for i in trips) == list(range(1, 41))


@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_shrinking_stops_at_the_threshold(topology):
    def has_long_bundle(planted):
        return max(map(len, map(planted.instance.bundle, planted.instance.customers))) > 16

    family = Family(topology, 90, 40)
    for start in islice(filter(has_long_bundle, every_kind(family, Random(5))), 3):
        small = shrunk(start, family, has_long_bundle).instance
        assert (small.items, len(small.customers), small.total_valuation) == (17, 1, 1)


def test_the_public_strategies_reach_large_instances():
    sizes = {"max_items": 250, "max_customers": 250, "max_valuation": 10**9, "max_count": 10**9}
    found = find(
        line_instances(**sizes),
        lambda i: min(i.items, len(i.customers)) > 200 and i.valuation_range[1] > 10**6,
        settings=settings(max_examples=300, phases=["generate"]),
    )
    assert found.items <= 250


@settings(max_examples=15)
@given(planted_instances("tree", max_items=40, max_customers=40, model="positive"))
def test_planted_instances_come_with_their_prices(planted):
    assert profit(*planted, "positive") > 0
