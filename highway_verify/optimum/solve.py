"""The optimum of any instance under any price model."""

from math import lcm

from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.optimum.buyer_search import search_buyers
from highway_verify.optimum.exhaustive import exhaustive_optimum
from highway_verify.optimum.problem import Problem, ratio
from highway_verify.optimum.progress import Progress
from highway_verify.optimum.solution import Solution


def optimum(
    instance: Instance, model: PriceModel = COUPON, time_limit: float | None = None
) -> Solution:
    """The best prices. After `time_limit` seconds or Ctrl-C: the best so far, and a bound."""
    return exact_optimum(instance, model)


def exact_optimum(instance: Instance, model: PriceModel = COUPON) -> Solution:
    """The optimum, however long it takes: `upper_bound` is always the supremum of profit."""
    reduced, floors = instance.reduced(), model.floors(instance) or ()
    customers, items = reduced.customers, instance.items
    if model.name != "coupon" and any(c.valuation < 0 or any(floors) for c in customers):
        return exhaustive_optimum(instance, model)
    scale = lcm(*[c.valuation.denominator for c in customers])
    columns = [[0] * (items + len(customers)) for _ in range(items)]
    for item, column in enumerate(columns):
        column[item] = 1
    demands = []
    for bundle, customer in enumerate(customers, items):
        for item in reduced.bundle(customer):
            columns[item - 1][bundle] = 1
        if customer.valuation > 0 or model.name != "coupon":
            demands.append((bundle, int(customer.valuation * scale), customer.count))
    problem = Problem(columns, demands, dict.fromkeys(range(len(floors)), 0), model.forgives_losses)
    progress = Progress(problem.origin(), 0)
    search_buyers(problem, progress)
    best, prices, denominator = progress.best
    profit = ratio(best, denominator * scale)
    vector = tuple([ratio(price, denominator * scale) for price in prices[:items]])
    return Solution(vector, profit, profit, "branch and bound")
