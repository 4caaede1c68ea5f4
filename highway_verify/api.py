"""The functions that `highway_verify` exports on first use. See docs/python-api.md."""

from collections.abc import Callable, Iterable
from random import Random

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.chance.exact import NotEnumerableError, expectation
from highway_verify.files.reading import read_instance as read_instance
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import PriceModel, profit
from highway_verify.optimum.solve import exact_optimum
from highway_verify.steps.assumptions import Pricing


def algorithm(name: str) -> Pricing:
    """The built-in algorithm of this name, as a function `f(instance, rng)`."""
    return algorithm_named(name).function


def expected_profit(
    instance: Instance,
    function: Callable[[Instance, Random], Iterable[object]],
    model: str = "coupon",
) -> Number:
    """The exact mean profit of `function(instance, rng)`, over all its random choices."""
    try:
        return expectation(lambda rng: profit(instance, function(instance, rng), model))
    except NotEnumerableError as error:
        raise InputError(f"the function has no exact expectation here: {error}") from None


def optimal_prices(instance: Instance, model: str = "coupon") -> tuple[Number, ...]:
    """Prices that no others beat."""
    best = exact_optimum(instance, PriceModel(model))
    if not best.optimal:
        raise InputError(
            f"prices can come close to a profit of {show(best.upper_bound)}, and none earn it"
        )
    return best.prices
