"""Where the claims about Cyc_Single_Val fail once a hypothesis is dropped."""

from collections.abc import Iterator
from fractions import Fraction

from highway_verify.audit.evidence import Witness
from highway_verify.model.dag import line_arcs
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import profit
from highway_verify.steps import price_last_item
from highway_verify.steps.directed_cut import cut_size

from ..definitions.cuts import PAPER_A
from . import variants
from .variants import all_splits, best_prices, reprice_h, split_by_h


def sigma_falls_short(instance: Instance) -> Iterator[Witness]:
    earned = profit(instance, price_last_item(instance, 1))
    if earned < (best := profit(split_by_h(instance)[0], best_prices(instance))):
        arithmetic = f"Pricing h at the least valuation earns {earned}, and Opt_in is {show(best)}."
        yield Witness(instance, (arithmetic,), {})


def some_cut_falls_short(maximum: bool, instance: Instance) -> Iterator[Witness]:
    outside = split_by_h(instance)[1]
    best, (s, _) = profit(outside, best_prices(instance)), instance.valuation_range
    for sides, pattern in variants.cuts_of_g_out(instance, maximum):
        if best > PAPER_A * (earned := profit(outside, [s * price for price in pattern])):
            arithmetic = (
                f"The cut {list(sides)}, priced at {s}, earns {earned}, and Opt_out is "
                f"{show(best)}."
            )
            yield Witness(instance, (arithmetic,), {})


def right_sum_is_negative(instance: Instance) -> Iterator[Witness]:
    for sides, prices in variants.cuts_of_g_out(instance, maximum=True):
        for customer in split_by_h(instance)[0].customers:
            right = sum(prices[: customer.last]) if customer.first > customer.last else 0
            if right not in (0, 1):
                arithmetic = (
                    f"h is item {instance.items}. The partial sums {list(sides)} are a maximum "
                    f"cut with u_0 in R, and give the prices {prices}.",
                    f"Right of h, the bundle {customer.first} to {customer.last} costs {right}.",
                )
                yield Witness(instance, arithmetic, {})


def moving_u0_gains_nothing(instance: Instance) -> bool:
    arcs, splits = line_arcs(instance), all_splits(instance.items)
    return any(cut_size(arcs, (0, *rest)) == cut_size(arcs, (1, *rest)) for rest in splits)


def tau_falls_short(u0_anywhere: bool, instance: Instance) -> Iterator[Witness]:
    """Either u_0 stays where the cut put it, or Step 7 scores h as if tau_out were 0."""
    h, (inside, outside) = instance.items, split_by_h(instance)
    opt_in, opt_out = (profit(part, best_prices(instance)) for part in (inside, outside))
    promised = opt_out / PAPER_A + Fraction(opt_in, 4)
    for sides, tau_out in variants.cuts_of_g_out(instance, maximum=True):
        if u0_anywhere or sides[0] == 0:
            prices = [
                *tau_out[:-1],
                reprice_h(instance, tau_out if u0_anywhere else [0] * h)[-1],
            ]
            if (earned := profit(instance, prices)) < promised:
                arithmetic = (
                    f"h is item {h}. The maximum cut {list(sides)} leads to the prices {prices}, "
                    f"which earn {earned}.",
                    f"Opt_out = {show(opt_out)} and Opt_in = {show(opt_in)} promise "
                    f"{show(promised)}.",
                )
                yield Witness(instance, arithmetic, {})
