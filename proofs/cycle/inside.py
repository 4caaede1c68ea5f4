"""Cyc_Single_Val on the customers who want h: Claims 4.3 and 4.6."""

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from operator import add

from ..definitions import cycle_statements as stated
from ..definitions.cuts import PAPER_A
from ..definitions.cycle_statements import CITED_CUT, INSIDE, OPT_IN, OPT_OUT, SETTING
from ..definitions.cycles import wants_last_item
from ..definitions.steps import PriceLastItem
from ..lemmas.market import has_sums, payments, price_on_cycle
from ..lemmas.steps import more_profitable_earns_larger
from ..vocabulary import *
from .g_out import next_place
from .max_dicut import v
from .outside import (
    EARNED_OUTSIDE,
    PAID_OUTSIDE,
    ROUTINE,
    TAU_OUT,
    E,
    claim_4_4,
    claim_4_5,
    partial_sum,
    price_of_tau_out,
    said_of_cited_cut,
    spans_beside_h,
    sums_of_tau_out,
)

SIGMA = vector(PriceLastItem, 1, lambda _: 0)
REPRICED = {x: vector(PriceLastItem, x, TAU_OUT) for x in (-1, 0, 1, 2)}
# The best of the first one, two, three and four prices of h.
_BEST = list(accumulate(REPRICED.values(), lambda *two: vector(MoreProfitable, *two)))
TAU = _BEST[-1]


def v_if_inside(j: Term) -> Term:
    return v * indicator(wants_last_item(j))


@cache
def claim_4_3() -> Theorem:
    def zero(_: Term) -> Term:
        return real(0)

    no_prices = for_each("no prices", And(), has_sums(zero, zero))
    all_inside = Sum(v_if_inside, m)
    return (
        calc("claim-4.3", SETTING, OPT_IN)
        .le(all_inside, "nobody pays more than v", each=j, unfold=[Pay])
        .eq(
            Profit(SIGMA),
            "under sigma, a bundle costs v if it holds h, and otherwise 0",
            bundle_with_h_at(1, zero, zero, no_prices),
            each=j,
            unfold=[Profit, Pay],
        )
        .qed(stated.CLAIM_4_3.term, linearity(all_inside))
    )


@cache
def claim_4_6() -> Theorem:
    outside = CITED_CUT.expect(stated.profit_outside(stated.tau_out(CITED_CUT)))
    a_quarter_pays = some_price_of_h_earns("a quarter of those who want h pay", And(), [*REPRICED])
    return (
        calc("claim-4.6", SETTING, OPT_OUT / PAPER_A + OPT_IN / 4)
        .le(outside + OPT_IN / 4, "Claim 4.4", claim_4_4())
        .le(outside + v * INSIDE / 4, "Claim 4.3", claim_4_3())
        .le(
            CITED_CUT.expect(Profit(stated.tau(CITED_CUT))),
            "one of four prices of h earns from a quarter of those who want it",
            said_of_cited_cut(on_average(a_quarter_pays, one_in=4)),
        )
        .qed(stated.CLAIM_4_6.term)
    )


@cache
def a_third_pays() -> Theorem:
    """Every bundle through h passes the last node of G_out, whose sum rules out one price of h."""
    high = partial_sum(n - 1) == v
    by = [
        some_price_of_h_earns("the last sum is v", high, (-1, 0, 1)),
        some_price_of_h_earns("the last sum is 0", ~high, (0, 1, 2)),
    ]
    statement = Implies(SETTING, PAID_OUTSIDE + v * INSIDE / 3 <= Profit(TAU))
    return prove("a third of those who want h pay", statement, by)


def some_price_of_h_earns(name: str, condition: Term, multiples: Sequence[int]) -> Theorem:
    """If each customer who wants h pays v at one of these prices, the best earns its share."""
    given, count = SETTING & condition, len(multiples)
    tried = [REPRICED[x] for x in multiples]
    by_customer = [summand_of(payments(prices)) for prices in tried]
    step_7 = [
        more_profitable_earns_larger().at(prices=best, others=REPRICED[x])
        for x, best in enumerate(_BEST[:-1])
    ]
    return (
        calc(name, given, count * PAID_OUTSIDE + v * INSIDE)
        .eq(
            Sum(lambda j: count * summand_of(PAID_OUTSIDE)(j) + v_if_inside(j), m),
            "customer by customer",
            linearity,
        )
        .le(
            Sum(lambda j: reduce(add, (paid(j) for paid in by_customer)), m),
            "who avoids h pays the same at each price, and by Claim 4.5 who wants h pays v at one",
            [claim_4_5(), spans_beside_h(), next_place().at(u=0)],
            [price_of_tau_out(), [_repriced_bundle(x) for x in multiples]],
            each=j,
            unfold=[Pay],
        )
        .eq(reduce(add, map(payments, tried)), "price by price", linearity)
        .le(
            count * Profit(TAU),
            "Step 7 keeps the best price of h",
            [step_7, [unfolded(Profit(prices)) for prices in tried]],
        )
        .qed(Implies(given, PAID_OUTSIDE + v * INSIDE / count <= Profit(TAU)))
    )


def on_average(one_cut: Theorem, one_in: int) -> Theorem:
    """From what tau earns under each cut: tau_out's profit, and a share of those who want h."""
    given, share = SETTING & ROUTINE.space.is_distribution, v * INSIDE / one_in
    return (
        calc("the profit of tau, on average over the cuts", given, EARNED_OUTSIDE + share)
        .eq(E(PAID_OUTSIDE + share), "linearity of expectation", linearity)
        .le(E(Profit(TAU)), "whatever the cut", one_cut, each=point)
        .qed()
    )


def bundle_with_h_at(x: int, others: Family, sums: Family, by: Facts) -> Facts:
    """What bundle j costs with h at x times v, where `by` shows that `others` has `sums`."""
    name, prices = f"the partial sums with h at {x}", vector(PriceLastItem, x, others)

    def new_sums(u: Term) -> Term:
        return If(u == n, sums(n - 1) + x * v, sums(u))

    goal, given = has_sums(prices, new_sums), has_sums(others, sums)
    each = for_each(name, given, goal, unfold=[PriceLastItem])
    known = prove(name, Implies(SETTING, goal), [each, by])
    return [known, price_on_cycle().at(prices=prices, sums=new_sums)]


@cache
def _repriced_bundle(x: int) -> Facts:
    return bundle_with_h_at(x, TAU_OUT, partial_sum, [sums_of_tau_out()])
