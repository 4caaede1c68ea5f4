"""Algorithms with a hypothesis taken away, and exact figures, for the claims' searches."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from random import Random

from highway_verify.algorithms.cycle_single_val import cycle_single_val
from highway_verify.algorithms.line_single_val import line_single_val
from highway_verify.chance.exact import expectation
from highway_verify.model.dag import line_arcs, prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import profit
from highway_verify.optimum.solve import exact_optimum
from highway_verify.steps import assumes, price_last_item, price_outside_last_item
from highway_verify.steps.assumptions import Pricing
from highway_verify.steps.best_of import best_multiple, most_profitable
from highway_verify.steps.coins import fair_sides
from highway_verify.steps.directed_cut import cut_size
from highway_verify.steps.last_item import outside_line


def all_splits(nodes: int) -> list[tuple[int, ...]]:
    return list(product((0, 1), repeat=nodes))


@lru_cache(maxsize=1024)
def best_prices(instance: Instance) -> tuple[Number, ...]:
    return exact_optimum(instance).prices


def optimum(instance: Instance) -> Number:
    return profit(instance, best_prices(instance))


def expected(algorithm: Pricing, instance: Instance, model: str = "coupon") -> Number:
    return expectation(lambda rng: profit(instance, algorithm(instance, rng), model))


def split_by_h(instance: Instance) -> tuple[Instance, Instance]:
    """The customers who want h, the last item, and the others."""
    inside = [c for c in instance.customers if instance.items in instance.bundle(c)]
    outside = [c for c in instance.customers if c not in inside]
    return instance.with_customers(inside), instance.with_customers(outside)


def alternating_sides(nodes: int, seed: int) -> list[int]:
    """Over the seeds 0 and 1 each bit is fair, and no two are independent."""
    return [(seed + node) % 2 for node in range(nodes)]


def price_line_cut(instance: Instance, sides: Sequence[int]) -> list[Number]:
    return best_multiple(instance, prices_from_sums(instance, sides))


def reprice_h(instance: Instance, tau_out: Sequence[Number]) -> list[Number]:
    return most_profitable(instance, [price_last_item(instance, x, tau_out) for x in (-1, 0, 1, 2)])


def line_cut_with_dependent_marks(instance: Instance, rng: Random) -> list[Number]:
    return price_line_cut(instance, alternating_sides(instance.items + 1, rng.randrange(2)))


def line_cut_at_best_dependent_seed(instance: Instance, rng: Random) -> list[Number]:
    splits = (alternating_sides(instance.items + 1, seed) for seed in (0, 1))
    return most_profitable(instance, (price_line_cut(instance, sides) for sides in splits))


def cycle_cut_without_full_turn(instance: Instance, rng: Random) -> list[Number]:
    sides = fair_sides(instance.items, rng)
    return best_multiple(instance, prices_from_sums(instance, [*sides, sides[0]]))


def at_least_valuation(instance: Instance) -> Instance:
    """The instance as a single-valuation algorithm would take it."""
    s, _ = instance.valuation_range
    return instance.with_customers(replace(c, valuation=s) for c in instance.customers)


def cycle_single_val_on_any_valuations(instance: Instance, rng: Random) -> list[Number]:
    return cycle_single_val(at_least_valuation(instance), rng)


@assumes("cycle", single_valuation=True)
def cycle_single_val_scoring_h_alone(instance: Instance, rng: Random) -> list[Number]:
    """Figure 4 with Step 7 read literally. Without tau_out, only the price 1 on h earns."""
    tau_out = price_outside_last_item(instance, lambda line: line_single_val(line, rng))
    sigma, tau = price_last_item(instance, 1), price_last_item(instance, 1, tau_out)
    return most_profitable(instance, [sigma, tau])


def cuts_of_g_out(
    instance: Instance, maximum: bool
) -> Iterator[tuple[Sequence[int], list[Number]]]:
    """Each cut, or each maximum one, with its prices tau_out, and with u_0 left where it is."""
    items, line = outside_line(instance)
    if line is None:
        return
    arcs, splits = line_arcs(line), all_splits(len(items) + 1)
    most = max(cut_size(arcs, sides) for sides in splits)
    for sides in splits:
        if not maximum or cut_size(arcs, sides) == most:
            priced = dict(zip(items, prices_from_sums(line, sides), strict=True))
            yield sides, [priced.get(item, 0) for item in range(1, instance.items + 1)]
