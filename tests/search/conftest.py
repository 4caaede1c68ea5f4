from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

from highway_verify.algorithms.catalogue import ALGORITHMS, algorithm_named
from highway_verify.algorithms.cycle_as_printed import READINGS, cycle_as_printed_derandomized
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.expectation.measure import Measurement
from highway_verify.model.pricing import PriceModel
from highway_verify.optimum.oracle.vertices import exhaustive_optimum

VARIANTS = {name: algorithm for name, algorithm in ALGORITHMS.items() if "printed" not in name}
for reading in READINGS:
    VARIANTS[reading] = algorithm_named("cycle-as-printed", reading)
    VARIANTS[f"{reading}-derandomized"] = replace(
        VARIANTS[reading], function=partial(cycle_as_printed_derandomized, reading=reading)
    )

MODELS = [
    PriceModel("coupon"),
    PriceModel("positive"),
    PriceModel("discount"),
    PriceModel("bounded-discount", Fraction(3, 2)),
]


@pytest.fixture(params=VARIANTS)
def algorithm(request):
    """Each built-in algorithm, under each reading."""
    return VARIANTS[request.param]


@pytest.fixture(params=MODELS, ids=lambda model: model.name)
def model(request):
    return request.param


@pytest.fixture(scope="session")
def measure():
    """Opt and E with no short cut: the exhaustive optimum, and every run of the real function."""

    def run(algorithm, instance, model=MODELS[0]):
        best = exhaustive_optimum(instance, model)
        expected = expected_profit(algorithm, instance, model, enumerated=True)
        return Measurement(instance, best.prices, best.profit, expected)

    return run
