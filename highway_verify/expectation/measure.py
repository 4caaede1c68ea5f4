"""The exact expected profit of an algorithm on one instance, beside the optimum."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import TypeAlias

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.algorithms.line_combined import line_combined
from highway_verify.algorithms.line_random import line_random
from highway_verify.algorithms.tree_random import tree_random
from highway_verify.chance.exact import NotEnumerableError, distribution
from highway_verify.expectation.expected_profit import earned, exact_expected_profit
from highway_verify.expectation.lotteries import TooLargeError
from highway_verify.expectation.tables import tables
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import PriceModel

Outcomes: TypeAlias = Mapping[tuple[Number, ...], Fraction]
MAX_RUNS = 50_000
DRAWS_SUMS = (line_random, tree_random, line_combined)


class DisagreementError(Exception):
    """An encoding or closed form does not match the algorithm's own function."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.instance = instance

    def __str__(self) -> str:
        return (
            "the algorithm's function does not match the form in which it was searched, "
            f"on {instance_to_json(self.instance)}"
        )


@dataclass(frozen=True)
class Measurement:
    """`prices` earn `optimum`, the most that any do, and the algorithm earns `expected`."""

    instance: Instance
    prices: tuple[Number, ...]
    optimum: Number
    expected: Number

    @property
    def ratio(self) -> Fraction | float:
        """Opt/E, which is `math.inf` where the algorithm earns nothing or makes a loss."""
        return Fraction(self.optimum) / self.expected if self.expected > 0 else inf


def outcomes_of(algorithm: Algorithm, instance: Instance, runs: int = MAX_RUNS) -> Outcomes:
    """Run the algorithm's own function on every sequence of random choices."""
    try:
        return distribution(lambda rng: tuple(algorithm.function(instance, rng)), runs)
    except NotEnumerableError as error:
        raise TooLargeError(f"the algorithm cannot be enumerated: {error}") from None


def mean_profit(instance: Instance, outcomes: Outcomes, model: PriceModel) -> Number:
    """An outcome that the price model forbids earns 0."""
    return exact(sum(p * earned(instance, prices, model) for prices, p in outcomes.items()))


def expected_profit(
    algorithm: Algorithm, instance: Instance, model: PriceModel, enumerated: bool = False
) -> Number:
    """E[profit] on a reduced instance with whole valuations, or `TooLargeError`.

    Unless `enumerated`, a closed form stands in for an algorithm with many outcomes.
    """
    if enumerated:
        return mean_profit(instance, outcomes_of(algorithm, instance), model)
    if algorithm.function in DRAWS_SUMS:
        types = [(c.first, c.last, int(c.valuation)) for c in instance.customers]
        (table,) = tables(algorithm, instance.with_customers(()), types, model)
        return table.expected([c.count for c in instance.customers])
    expected = exact_expected_profit(algorithm.function, instance, model)
    if expected is None:
        raise TooLargeError("the algorithm has too many outcomes for an exact expectation")
    return expected
