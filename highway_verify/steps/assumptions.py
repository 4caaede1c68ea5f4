"""What an algorithm assumes of an instance, and the form in which it works on it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial, wraps
from random import Random
from typing import Concatenate, ParamSpec, TypeAlias

from highway_verify.model.errors import HypothesisError, InputError
from highway_verify.model.instance import TOPOLOGIES, Customer, Instance, Topology, require_instance
from highway_verify.model.numbers import Number, common_unit, exact, show
from highway_verify.model.pricing import price_vector
from highway_verify.steps.symbolic import traced

Options = ParamSpec("Options")
Pricing: TypeAlias = Callable[[Instance, Random], Sequence[Number]]
_WithOptions: TypeAlias = Callable[Concatenate[Instance, Random, Options], list[Number]]


def in_whole_units(instance: Instance) -> tuple[Instance, Number]:
    """The paper's setting, reduced with positive integer valuations, and the unit it counts in."""
    reduced = instance.reduced()
    if reduced.is_whole:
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


def require_whole_units(instance: Instance, step: str) -> None:
    if not (require_instance(instance).is_whole and instance.customers):
        raise InputError(
            f"{step} needs customers, with positive whole valuations and no costs. "
            "A function marked @assumes is given such an instance"
        )


def assumes(
    topology: Topology, single_valuation: bool = False
) -> Callable[[_WithOptions[Options]], _WithOptions[Options]]:
    """Check an algorithm's hypotheses, and run it on the reduced instance in whole units."""
    if topology not in TOPOLOGIES:
        raise InputError(f'assumes takes "line", "cycle" or "tree", not {topology!r}')

    def decorate(algorithm: _WithOptions[Options]) -> _WithOptions[Options]:
        if not callable(algorithm):
            raise InputError(f"assumes marks a function, not {algorithm!r}")
        name = getattr(algorithm, "__name__", "the algorithm").replace("_", "-")

        @wraps(algorithm)
        def checked(
            instance: Instance, rng: Random, /, *args: Options.args, **kwargs: Options.kwargs
        ) -> list[Number]:
            scope = traced(instance, whole=False)
            if (given := (scope or require_instance(instance)).topology) != topology:
                raise HypothesisError(
                    f"{name} assumes a {topology}, and this instance is a {given}"
                )
            if scope:
                return algorithm(scope.assumed(single_valuation), rng, *args, **kwargs)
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
            if unit == 1:
                return prices
            return [exact(Fraction(price) * unit) for price in price_vector(whole, prices)]

        vars(checked).update(assumed_topology=topology, single_valuation=single_valuation)
        return checked

    return decorate


def assumed_topology(function: object) -> Topology | None:
    """The topology that `assumes` marked a function with, if it did."""
    return getattr(_without_options(function), "assumed_topology", None)


def assumes_single_valuation(function: object) -> bool:
    return bool(getattr(_without_options(function), "single_valuation", False))


def _without_options(function: object) -> object:
    return function.func if isinstance(function, partial) else function
