"""The shortest way to the optimum of a tiny instance, which searches ask for thousands of times."""

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import PriceModel
from highway_verify.optimum.branch_and_bound.buyer_search import search_buyers
from highway_verify.optimum.bundles import matters, whole_scale
from highway_verify.optimum.incumbent import Incumbent
from highway_verify.optimum.problem import Problem, ratio
from highway_verify.optimum.solution import Solution

_MAX_CUSTOMERS = 12
_MAX_ITEMS = 16


def tiny_optimum(instance: Instance, model: PriceModel) -> Solution | None:
    """None if the instance is not tiny, or if its supremum might not be attained."""
    items = instance.items
    if items > _MAX_ITEMS or len(instance.customers) > _MAX_CUSTOMERS:
        return None
    reduced, floors = instance.reduced(), model.floors(instance) or ()
    scale = whole_scale(reduced, floors)
    # The items come first, as bundles of their own, so that the search reports their prices.
    columns = [[0] * (items + len(reduced.customers)) for _ in range(items)]
    for item, column in enumerate(columns):
        column[item] = 1
    demands = []
    for position, customer in enumerate(reduced.customers, items):
        bundle, valuation = reduced.bundle(customer), customer.valuation
        floor: Number | None = sum([floors[item - 1] for item in bundle]) if floors else None
        if matters(valuation, floor, model):
            if valuation < 0:
                return None
            for item in bundle:
                columns[item - 1][position] = 1
            demands.append((position, int(valuation * scale), customer.count))
    whole_floors = {item: int(floor * scale) for item, floor in enumerate(floors)}
    problem = Problem(columns, demands, whole_floors, model.forgives_losses)
    incumbent = Incumbent(problem.origin(), 0)
    search_buyers(problem, incumbent)
    earned, prices, denominator = incumbent.best
    denominator *= scale
    profit = ratio(earned, denominator)
    vector = tuple([ratio(price, denominator) for price in prices[:items]])
    return Solution(vector, profit, profit, "branch and bound")
