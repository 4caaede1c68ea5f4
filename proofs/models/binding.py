"""An instance in the words of `lemmas.market` and `lemmas.trees`."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import Any, TypeAlias

from highway_verify.chance.exact import expectation
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.dag import tree_node
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import profit
from highway_verify.optimum.solve import exact_optimum
from highway_verify.steps.assumptions import Pricing

from ..lemmas import trees
from ..lemmas.market import better, first, l, last, m, n, s, w

Choices: TypeAlias = dict[Term | Symbol, Sequence[Any]]


def lookup(values: Sequence[Any], start: int = 0) -> Callable[[int], Any]:
    """A list as a function, which is 0 where the list ends."""
    table = dict(enumerate(values, start))
    return lambda index: table.get(index, 0)


def people(instance: Instance) -> list[Customer]:
    return [customer for customer in instance.customers for _ in range(customer.count)]


def all_splits(nodes: int) -> list[tuple[int, ...]]:
    return list(product((0, 1), repeat=nodes))


def market(instance: Instance) -> Choices:
    """The customers, with optimal prices as the better ones."""
    customers, (least, greatest) = people(instance), instance.valuation_range
    values: dict[Term, Any] = {
        n: instance.items,
        m: len(customers),
        s: least,
        l: greatest,
        w: lookup([c.valuation for c in customers]),
        first: lookup([c.first for c in customers]),
        last: lookup([c.last for c in customers]),
        better: lookup(best_prices(instance), start=1),
    }
    if instance.topology == "tree":
        values |= _tree(instance, customers)
    return {variable: [value] for variable, value in values.items()}


def _tree(instance: Instance, customers: list[Customer]) -> dict[Term, Any]:
    tree, prices = instance.rooted, best_prices(instance)
    parents = [0] * (instance.items + 1)
    above: list[Number] = [0] * (instance.items + 1)
    for vertex, item in instance.item_above.items():
        parents[tree_node(instance, vertex)] = tree_node(instance, tree.parent[vertex])
        above[tree_node(instance, vertex)] = prices[item - 1]

    def climbed(end: int, customer: Customer) -> int:
        return tree.depth[end] - tree.depth[tree.top(customer.first, customer.last)]

    return {
        first: lookup([tree_node(instance, c.first) for c in customers]),
        last: lookup([tree_node(instance, c.last) for c in customers]),
        better: lookup(above),
        trees.parent: lookup(parents),
        trees.up: lookup([climbed(c.first, c) for c in customers]),
        trees.down: lookup([climbed(c.last, c) for c in customers]),
        trees.vertices_priced: instance.priced == "vertices",
    }


@lru_cache(maxsize=1024)
def best_prices(instance: Instance) -> tuple[Number, ...]:
    return exact_optimum(instance).prices


def optimum(instance: Instance) -> Number:
    return profit(instance, best_prices(instance))


def expected(algorithm: Pricing, instance: Instance, paying: Instance | None = None) -> Number:
    """The real function's exact expected profit, from all customers or from `paying` alone."""
    return expectation(lambda rng: profit(paying or instance, algorithm(instance, rng)))


def among(instance: Instance, belongs: Callable[[Customer], bool]) -> Instance:
    return instance.with_customers(c for c in instance.customers if belongs(c))
