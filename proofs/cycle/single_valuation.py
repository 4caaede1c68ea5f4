"""Cyc_Single_Val as a whole: Claims 4.3 and 4.6, and Theorem 4.2 with its sharper form."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import scaled
from highway_verify.theories.every import for_each
from highway_verify.theories.proving import Facts, prove, unfolded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Family, If, Implies, Real, between, indicator, real
from highway_verify.theories.tactics import linearity, termwise

from ..definitions.cuts import PAPER_A
from ..definitions.cycle_statements import (
    CLAIM_4_3,
    CLAIM_4_6,
    INSIDE,
    OPT_IN,
    OPT_OUT,
    RATIO_BY_ANY_CUT,
    SETTING,
    THM_4_2,
    THM_4_2_CERTIFIED,
    THM_4_2_EXACT,
    THM_4_2_IMPROVED,
    a,
    profit_outside,
)
from ..definitions.cycles import wants_last_item
from ..definitions.market import OPTIMUM, Pay, Profit, better
from ..definitions.notions import m, n
from ..definitions.steps import MoreProfitable, PriceLastItem, vector
from ..lemmas.market import has_sums, nobody_overpays, payments, price_on_cycle
from ..lemmas.steps import more_profitable_earns_larger
from .g_out import next_place, v
from .outside import (
    EARNED_OUTSIDE,
    ROUTINE,
    TAU_OUT,
    claim_4_4,
    claim_4_5,
    partial_sum,
    price_of_tau_out,
    said_of_cited_cut,
    spans_beside_h,
    sums_of_tau_out,
    tau_out_for_any_routine,
)
from .priced_cut import mean

SIGMA = vector(PriceLastItem, 1, lambda _: 0)
REPRICED = {x: vector(PriceLastItem, x, TAU_OUT) for x in (-1, 0, 1, 2)}
# The best of the first one, two, three and four prices of h.
_BEST = list(accumulate(REPRICED.values(), lambda *two: vector(MoreProfitable, *two)))
TAU = _BEST[-1]
EARNED_BY_TAU = mean(ROUTINE, Profit(TAU))
EARNED = mean(ROUTINE, Profit(vector(MoreProfitable, SIGMA, TAU)))


def with_price_of_h(x: int, others: Family, sums: Family, by: Facts) -> Callable[[Term], Facts]:
    """What each bundle costs with h at x times l, where `by` shows that `others` has `sums`."""
    name, prices = f"the partial sums with h at {x}", vector(PriceLastItem, x, others)

    def new_sums(u: Term) -> Term:
        return If(u == n, sums(n - 1) + x * v, sums(u))

    goal, given = has_sums(prices, new_sums), has_sums(others, sums)
    each = for_each(name, given, goal, unfold=[PriceLastItem])
    known = prove(name, Implies(SETTING, goal), [each, by])
    return lambda j: [known, price_on_cycle().at(prices=prices, sums=new_sums, j=j)]


@cache
def claim_4_3() -> Theorem:
    name, each = (
        "under sigma, those who want h pay v",
        Sum(lambda j: v * indicator(wants_last_item(j)), m),
    )

    def zero(_: Term) -> Term:
        return real(0)

    price = with_price_of_h(1, zero, zero, for_each("no prices", And(), has_sums(zero, zero)))
    by: Facts = [
        termwise(name, SETTING, payments(SIGMA) == each, lambda j, _: price(j), [Pay]),
        termwise("nobody pays more than v", SETTING, OPT_IN <= each, unfold=[Pay]),
        linearity(each),
    ]
    return prove("claim-4.3", CLAIM_4_3.term, by, [Profit])


@cache
def _repriced(x: int) -> Callable[[Term], Facts]:
    return with_price_of_h(x, TAU_OUT, partial_sum, [sums_of_tau_out()])


def some_price_of_h_earns(name: str, condition: Term, multiples: Sequence[int]) -> Theorem:
    """If each customer who wants h pays v at one of these prices, the best earns its share."""
    given, outside, count = SETTING & condition, profit_outside(TAU_OUT), len(multiples)
    least = Sum(lambda j: count * outside.args[0](j) + v * indicator(wants_last_item(j)), m)
    first_price, *others = (payments(REPRICED[x]).args[0] for x in multiples)
    together = Sum(lambda j: sum((paid(j) for paid in others), first_price(j)), m)

    def one_customer(j: Term, _: Term) -> Facts:
        return [
            [claim_4_5().at(j=j), spans_beside_h().at(j=j), next_place().at(u=0)],
            [price_of_tau_out(j), [_repriced(x)(j) for x in multiples]],
        ]

    facts: Facts = [
        termwise(name, given, least <= together, one_customer, unfold=[Pay]),
        [linearity(least), linearity(together), [unfolded(Profit(REPRICED[x])) for x in multiples]],
        [
            more_profitable_earns_larger().at(prices=best, others=REPRICED[x])
            for x, best in enumerate(_BEST[:-1])
        ],
    ]
    return prove(name, Implies(given, outside + v * INSIDE / count <= Profit(TAU)), facts)


def on_average(share: int, one_cut: Theorem) -> Theorem:
    """Average `one_cut`, by which tau earns tau_out's profit and 1/share of those who want h."""
    name, given = (
        "the profit of tau, on average over the cuts",
        SETTING & ROUTINE.space.is_distribution,
    )
    least = mean(ROUTINE, profit_outside(TAU_OUT) + v * INSIDE / share)
    each = termwise(name, given, least <= EARNED_BY_TAU, lambda p, _: [one_cut.at(point=p)])
    statement = Implies(given, EARNED_OUTSIDE + v * INSIDE / share <= EARNED_BY_TAU)
    return prove(name, statement, [each, linearity(least)])


@cache
def claim_4_6() -> Theorem:
    name = "one of four prices of h earns from a quarter of those who want it"
    averaged = on_average(4, some_price_of_h_earns(name, And(), list(REPRICED)))
    return prove(
        "claim-4.6", CLAIM_4_6.term, [said_of_cited_cut(averaged), claim_4_3(), claim_4_4()]
    )


@cache
def optimum_splits() -> Theorem:
    name = "Opt is Opt_in plus Opt_out"
    parts = Sum(lambda j: OPT_IN.args[0](j) + OPT_OUT.args[0](j), m)
    by: Facts = [termwise(name, And(), payments(better) == parts), linearity(parts)]
    return prove(name, OPTIMUM == OPT_IN + OPT_OUT, by, [Profit])


@cache
def output_beats_both() -> Theorem:
    given, constant = ROUTINE.space.is_distribution, ROUTINE.space.expect(lambda _: Profit(SIGMA))

    def chosen(point: Term, _: Term) -> Facts:
        return [more_profitable_earns_larger().at(prices=SIGMA, others=TAU).at(point=point)]

    by: Facts = [
        termwise("Step 8 beats sigma", given, constant <= EARNED, chosen),
        termwise("Step 8 beats tau", given, EARNED_BY_TAU <= EARNED, chosen),
        linearity(constant),
    ]
    statement = Implies(given, (Profit(SIGMA) <= EARNED) & (EARNED_BY_TAU <= EARNED))
    return prove("Step 8 beats both", statement, by)


@cache
def theorem_4_2() -> Theorem:
    by: Facts = [claim_4_3(), claim_4_6(), optimum_splits(), nobody_overpays()]
    return prove("thm-4.2", THM_4_2.term, [by, said_of_cited_cut(output_beats_both())])


@cache
def a_third_pays() -> Theorem:
    """Every bundle through h also passes the last node of G_out, whose sum is fixed."""
    high = partial_sum(n - 1) == v
    by = [
        some_price_of_h_earns("the last sum is v", high, (-1, 0, 1)),
        some_price_of_h_earns("the last sum is 0", ~high, (0, 1, 2)),
    ]
    statement = Implies(SETTING, profit_outside(TAU_OUT) + v * INSIDE / 3 <= Profit(TAU))
    return prove("a third of those who want h pay", statement, by)


@cache
def combination() -> Theorem:
    """Weigh sigma by 1 - a/3 and tau by a."""
    inside, outside, from_outside, earned = map(
        Real, ("inside", "outside", "from_outside", "earned")
    )
    given = And(
        between(2, a, 3),
        inside <= earned,
        outside <= a * from_outside,
        from_outside + inside / 3 <= earned,
    )
    by = [scaled(1 - a / 3, inside, earned), scaled(a, from_outside + inside / 3, earned)]
    return prove(
        "the weighted average", Implies(given, inside + outside <= (1 + 2 * a / 3) * earned), by
    )


@cache
def ratio_for_any_routine() -> Theorem:
    by: Facts = [
        [on_average(3, a_third_pays()), tau_out_for_any_routine()],
        [claim_4_3(), optimum_splits(), output_beats_both()],
        combination().at(
            inside=OPT_IN, outside=OPT_OUT, from_outside=EARNED_OUTSIDE, earned=EARNED
        ),
    ]
    return prove("the ratio 1 + 2a/3", Implies(SETTING, RATIO_BY_ANY_CUT), by)


@cache
def sharper_single_valuation() -> Theorem:
    general = ratio_for_any_routine()
    by: Facts = [general, said_of_cited_cut(general), nobody_overpays()]
    return prove("thm-4.2-improved", THM_4_2_IMPROVED.term, by)


@cache
def with_exact_cut() -> Theorem:
    return prove("thm-4.2-exact", THM_4_2_EXACT.term, [ratio_for_any_routine().at(a=2)])


@cache
def with_certified_cut() -> Theorem:
    by = [ratio_for_any_routine().at(a=PAPER_A), nobody_overpays()]
    return prove("thm-4.2-certified", THM_4_2_CERTIFIED.term, by)
