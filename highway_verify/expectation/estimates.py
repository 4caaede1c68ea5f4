"""An estimate of the expected profit, where the exact one is out of reach."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from highway_verify.chance.sampling import Estimate, estimate
from highway_verify.expectation.expected_profit import earned
from highway_verify.expectation.plan_facts import price_limits
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import PriceModel
from highway_verify.steps.assumptions import Pricing, in_whole_units
from highway_verify.steps.plan import Plan


def loss_limit(plan: Plan | None, instance: Instance) -> Number | None:
    """The most that one person can cost the seller. Without a plan, it is not known."""
    if plan is None:
        return None
    whole, unit = in_whole_units(instance)
    return unit * price_limits(plan.prices, int(whole.valuation_range[1]))[0]


def estimated_profit(
    function: Pricing,
    instance: Instance,
    model: PriceModel,
    samples: int,
    seed: int = 0,
    loss: Number | None = None,
) -> Estimate:
    """A mean of seeded runs. The interval is rigorous if the model, or `loss`, limits a loss."""
    most = instance.reduced().total_valuation or 1
    loss = 0 if model.name in ("coupon", "positive") else loss
    least = None if loss is None else -loss * sum(c.count for c in instance.customers)

    def share(rng: Random) -> Number:  # Squares of the profits themselves could overflow a float.
        return Fraction(earned(instance, function(instance, rng), model)) / most

    within = None if least is None else (Fraction(least) / most, 1)
    found = estimate(share, samples, seed, within=within)
    return replace(found, mean=found.mean * most, low=found.low * most, high=found.high * most)
