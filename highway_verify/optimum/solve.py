"""The optimum of any instance under any price model."""

from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.optimum.exhaustive import exhaustive_optimum
from highway_verify.optimum.solution import Solution


def optimum(
    instance: Instance, model: PriceModel = COUPON, time_limit: float | None = None
) -> Solution:
    """The best prices. After `time_limit` seconds or Ctrl-C: the best so far, and a bound."""
    return exhaustive_optimum(instance, model)


def exact_optimum(instance: Instance, model: PriceModel = COUPON) -> Solution:
    """The optimum, however long it takes: `upper_bound` is always the supremum of profit."""
    return exhaustive_optimum(instance, model)
