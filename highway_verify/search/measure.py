"""The exact expected profit of an algorithm on one instance, beside the optimum."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import TypeAlias

import numpy as np

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.algorithms.cycle_cut import cycle_cut
from highway_verify.algorithms.line_combined import line_combined
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.algorithms.line_random import line_random
from highway_verify.algorithms.tree_cut import tree_cut
from highway_verify.algorithms.tree_random import tree_random
from highway_verify.algorithms.vectorised import cut_expectation
from highway_verify.chance.exact import NotEnumerableError, distribution
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import COUPON, ForbiddenPriceError, PriceModel, profit
from highway_verify.search.lotteries import TooLargeError
from highway_verify.search.tables import tables

Outcomes: TypeAlias = Mapping[tuple[Number, ...], Fraction]
MAX_RUNS = 50_000
DRAWS_SUMS = (line_random, tree_random, line_combined)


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
    total = Fraction(0)
    for prices, chance in outcomes.items():
        try:
            total += chance * profit(instance, prices, model)
        except ForbiddenPriceError:
            continue
    return exact(total)


def expected_profit(
    algorithm: Algorithm, instance: Instance, model: PriceModel, enumerated: bool = False
) -> Number:
    """E[profit] on a reduced instance with whole valuations, or `TooLargeError`.

    Unless `enumerated`, a closed form stands in for an algorithm with many outcomes.
    """
    if not enumerated and algorithm.function in DRAWS_SUMS:
        types = [(c.first, c.last, int(c.valuation)) for c in instance.customers]
        (table,) = tables(algorithm, instance.with_customers(()), types, model)
        counts = [c.count for c in instance.customers]
        return table.expected(np.array(counts, np.int64 if sum(counts) < 2**14 else object))
    cuts = algorithm.function in (line_cut, cycle_cut, tree_cut) and model == COUPON
    if not enumerated and cuts and (expected := cut_expectation(instance)) is not None:
        return expected
    return mean_profit(instance, outcomes_of(algorithm, instance), model)
