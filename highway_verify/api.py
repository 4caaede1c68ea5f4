"""The functions that `highway_verify` exports on first use. See docs/python-api.md."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from random import Random
from typing import cast

from highway_verify.algorithms.catalogue import Algorithm, algorithm_named
from highway_verify.chance.exact import DEFAULT_LIMIT
from highway_verify.expectation import expected_profit as expectation
from highway_verify.expectation.errors import TooLargeError
from highway_verify.files.reading import read_instance as read_instance
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance, require_instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import PriceModel
from highway_verify.optimum.solve import exact_optimum
from highway_verify.steps.assumptions import Pricing, assumed_topology


def algorithm(name: str) -> Pricing:
    """The built-in algorithm of this name, as a function `f(instance, rng)`."""
    return algorithm_named(name).function


def expected_profit(
    instance: Instance,
    function: Callable[[Instance, Random], Iterable[object]],
    model: str | PriceModel = "coupon",
) -> Number:
    """The exact mean profit of `function(instance, rng)`. Prices that the model forbids earn 0."""
    if not callable(function):
        raise InputError(f"expected a function f(instance, rng), got {type(function).__name__}")
    pricing = cast(Pricing, partial(function))  # A partial can be hashed, whatever it holds.
    own = Algorithm("the function", require_instance(instance).topology, pricing)
    price_model = model if isinstance(model, PriceModel) else PriceModel(model)
    if assumed_topology(function) is None:
        # Plain code may keep what it is given, so it is traced only as a last resort.
        with suppress(TooLargeError):
            return expectation.expected_profit(own, instance, price_model, True, DEFAULT_LIMIT)
    try:
        return expectation.expected_profit(own, instance, price_model, runs=DEFAULT_LIMIT)
    except TooLargeError as error:
        raise InputError(f"the function has no exact expectation here: {error.__cause__}") from None


def optimal_prices(instance: Instance, model: str = "coupon") -> tuple[Number, ...]:
    """Prices that no others beat."""
    best = exact_optimum(instance, PriceModel(model))
    if not best.optimal:
        raise InputError(
            f"prices can come close to a profit of {show(best.upper_bound)}, and none earn it"
        )
    return best.prices
