"""An algorithm's expected profit on one instance: exact where affordable, otherwise estimated."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random

from highway_verify.algorithms.cycle_cut import cycle_cut
from highway_verify.algorithms.line_combined import line_combined
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.algorithms.line_random import line_random
from highway_verify.algorithms.tree_cut import tree_cut
from highway_verify.algorithms.tree_random import tree_random
from highway_verify.chance.exact import NotEnumerableError, distribution, expectation
from highway_verify.chance.sampling import Estimate, estimate
from highway_verify.expectation.closed_forms import random_sums_expectation
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import COUPON, ForbiddenPriceError, PriceModel, profit
from highway_verify.steps.assumptions import Pricing

# Runs times the size of the instance: a second or two. A count keeps results the same everywhere.
_BUDGET = 600_000
_OVERHEAD_OF_A_RUN = 10
_MAX_SAMPLES = 4_000


def earned(instance: Instance, prices: Sequence[Number], model: PriceModel) -> Number:
    """Prices that the model forbids earn 0."""
    try:
        return profit(instance, prices, model)
    except ForbiddenPriceError:
        return 0


def exact_expected_profit(
    function: Pricing, instance: Instance, model: PriceModel = COUPON
) -> Number | None:
    """By a closed form, over all splits at once, or by enumeration. None if all are too costly."""
    if function in (line_random, tree_random) and model.floors(instance) is None:
        return random_sums_expectation(instance, model)
    if function in (line_cut, cycle_cut, tree_cut) and model == COUPON:
        from highway_verify.expectation.vectorised import cut_expectation

        if (expected := cut_expectation(instance)) is not None:
            return expected
    if (runs := _affordable_runs(instance)) < 100:
        return None
    try:
        if function is line_combined and model == COUPON:
            return _expected_better_half(instance, runs)
        return expectation(lambda rng: earned(instance, function(instance, rng), model), runs)
    except NotEnumerableError:
        return None


def _expected_better_half(instance: Instance, runs: int) -> Number:
    """The halves of `line_combined` are independent, so each is enumerated by itself."""
    sigma = distribution(lambda rng: profit(instance, line_random(instance, rng)), runs)
    tau = distribution(lambda rng: profit(instance, line_cut(instance, rng)), runs)
    return exact(sum(p * q * max(a, b) for a, p in sigma.items() for b, q in tau.items()))


def estimated_profit(
    function: Pricing, instance: Instance, model: PriceModel = COUPON, seed: int = 0
) -> Estimate:
    """A mean of seeded runs, with an interval that holds whatever the distribution."""
    reduced = instance.reduced()
    most = reduced.total_valuation
    # No built-in algorithm prices a bundle below -3l.
    worst_loss = 3 * reduced.valuation_range[1] * sum(c.count for c in reduced.customers)
    least = 0 if model.name in ("coupon", "positive") else -worst_loss

    def share(rng: Random) -> Number:  # Squares of the profits themselves could overflow a float.
        return Fraction(earned(instance, function(instance, rng), model)) / most

    samples = max(2, min(_MAX_SAMPLES, _affordable_runs(instance)))
    found = estimate(share, samples, seed, within=(Fraction(least) / most, 1))
    return replace(found, mean=found.mean * most, low=found.low * most, high=found.high * most)


def _affordable_runs(instance: Instance) -> int:
    return _BUDGET // (instance.items + len(instance.customers) + _OVERHEAD_OF_A_RUN)
