"""What the algorithms assume of an instance, and the form in which they work on it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import wraps
from random import Random
from typing import Concatenate, ParamSpec, TypeAlias

from highway_verify.model.errors import HypothesisError
from highway_verify.model.instance import Customer, Instance, Topology
from highway_verify.model.numbers import Number, common_unit, exact, show

Options = ParamSpec("Options")
Pricing: TypeAlias = Callable[[Instance, Random], Sequence[Number]]
_WithOptions: TypeAlias = Callable[Concatenate[Instance, Random, Options], list[Number]]


def in_whole_units(instance: Instance) -> tuple[Instance, Number]:
    """The paper's setting, reduced with positive integer valuations, and the unit it counts in."""
    reduced = instance.reduced()
    if all(type(c.valuation) is int and c.valuation > 0 for c in reduced.customers):
        return reduced, 1
    paying = [c for c in reduced.customers if c.valuation.numerator > 0]
    unit = common_unit(c.valuation for c in paying)
    scale = unit.denominator
    whole = (
        Customer(
            c.first, c.last, c.valuation.numerator * (scale // c.valuation.denominator), c.count
        )
        for c in paying
    )
    return reduced.with_customers(whole), unit


def assumes(
    topology: Topology, single_valuation: bool = False
) -> Callable[[_WithOptions[Options]], _WithOptions[Options]]:
    """Check an algorithm's hypotheses, and run it on the instance in whole units."""

    def decorate(algorithm: _WithOptions[Options]) -> _WithOptions[Options]:
        name = algorithm.__name__.replace("_", "-")

        @wraps(algorithm)
        def checked(
            instance: Instance, rng: Random, /, *args: Options.args, **kwargs: Options.kwargs
        ) -> list[Number]:
            if instance.topology != topology:
                raise HypothesisError(
                    f"{name} assumes a {topology}, and this instance is a {instance.topology}"
                )
            whole, unit = in_whole_units(instance)
            if not whole.customers:
                return [0] * instance.items
            s, l = whole.valuation_range
            if single_valuation and s != l:
                raise HypothesisError(
                    f"{name} assumes a single valuation, and this instance has "
                    f"valuations from {show(s * unit)} to {show(l * unit)}"
                )
            prices = algorithm(whole, rng, *args, **kwargs)
            return prices if unit == 1 else [exact(Fraction(price) * unit) for price in prices]

        return checked

    return decorate
