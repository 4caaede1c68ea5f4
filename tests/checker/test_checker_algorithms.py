"""The checker's replay of the released algorithms, and its profit, against the project's own."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from highway_verify import profit
from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.algorithms.cycle_as_printed import cycle_as_printed_derandomized
from highway_verify.chance.exact import distribution
from highway_verify.checker import instances, random_sums, replay
from highway_verify.checker.errors import Rejected
from highway_verify.checker.released_plans import RELEASED
from highway_verify.checker.setting import Setting
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import MODEL_NAMES, ForbiddenPriceError, PriceModel
from highway_verify.spaces.strategies import cycle_instances, line_instances, tree_instances
from highway_verify.steps.plan import plan_to_json
from highway_verify.steps.tracing import plan_of

STRATEGIES = {"line": line_instances, "cycle": cycle_instances, "tree": tree_instances}
FUNCTIONS = {name: algorithm.function for name, algorithm in ALGORITHMS.items()}
FUNCTIONS["cycle-as-printed-derandomized"] = cycle_as_printed_derandomized
CASES = [(name, reading) for name in RELEASED for reading in RELEASED[name]]


def parsed(instance):
    return instances.parse_instance(instance_to_json(instance))


@pytest.mark.parametrize(("name", "reading"), CASES)
def test_a_released_name_stands_for_the_plan_of_its_function(name, reading):
    function = partial(FUNCTIONS[name], **({"reading": reading} if reading else {}))
    assert RELEASED[name][reading] == plan_to_json(plan_of(function))


@pytest.mark.parametrize(("name", "reading"), CASES)
@settings(max_examples=15)
@given(st.data())
def test_the_distributions_agree(name, reading, data):
    if "combined" in name:
        sizes = {"max_items": 2, "max_valuation": 3}
    elif name.endswith("random"):
        sizes = {"max_items": 3, "max_valuation": 3}
    else:
        sizes = {"max_items": 4, "max_valuation": data.draw(st.sampled_from([4, 12, 10**5]))}
    strategy = STRATEGIES[name.split("-")[0]]
    instance = data.draw(strategy(**sizes, max_count=3, single_valuation="single" in name))
    unit = data.draw(st.sampled_from([1, Fraction(1, 2)]))
    rows = [(c.first, c.last, c.valuation * unit, c.count) for c in instance.customers]
    instance = instance.with_customers([*rows, (*rows[0][:2], 0)])
    options = {"reading": reading} if reading else {}
    real = distribution(lambda rng: tuple(FUNCTIONS[name](instance, rng, **options)))
    assert replay.distribution(RELEASED[name][reading], Setting(parsed(instance))) == real


@pytest.mark.parametrize("model", ["coupon", "discount"])
@given(line_instances() | tree_instances())
def test_the_closed_sums_agree(model, instance):
    first = instance.customers[0]
    instance = instance.with_customers([*instance.customers, (first.first, first.last, -1.5)])
    own = parsed(instance)
    name = f"{instance.topology}-random"
    (draw,) = RELEASED[name][None]["draws"]
    found = random_sums.expected_profit(draw, own, Setting(own), instances.Model(model))
    assert found == expected_profit(ALGORITHMS[name], instance, PriceModel(model))


@pytest.mark.parametrize(
    ("name", "bound"), [*((n, None) for n in MODEL_NAMES), (MODEL_NAMES[3], 1)]
)
@given(st.one_of(strategy(max_valuation=9) for strategy in STRATEGIES.values()), st.data())
def test_the_profits_agree(name, bound, instance, data):
    instance = replace(instance, costs=tuple(item % 3 for item in range(instance.items)))
    prices = [Fraction(data.draw(st.integers(-3, 8)), 2) for _ in range(instance.items)]
    own = parsed(instance)
    assert [c.bundle for c in own.customers] == list(map(instance.bundle, instance.customers))
    model = instances.parse_model({"model": name, "discount_bound": bound}, own)
    try:
        expected = profit(instance, prices, PriceModel(name, bound))
    except ForbiddenPriceError:
        with pytest.raises(Rejected):
            instances.profit(own, prices, model)
    else:
        assert instances.profit(own, prices, model) == expected
