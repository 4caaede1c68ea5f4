"""Line_Cut: Claims 3.3 and 3.4, Theorem 3.2 and its sharper form, and Remark 3.1."""

from highway_verify.theories.arithmetic import harmonic_bound
from highway_verify.theories.expectation import expectation_below_maximum

from ..definitions import line_statements as stated
from ..definitions.cuts import side
from ..definitions.line_statements import (
    CUT_RATIO,
    HARMONIC_FACTOR,
    bits,
    in_k,
    layered,
    value_of,
    x,
)
from ..definitions.market import is_interval
from ..lemmas.coins import Coins, fair_coins, pairwise_coins
from ..lemmas.cuts import (
    best_x_covers_layers,
    expected_value_of_cut,
    layered_takings,
    takings,
    value_is_layered,
)
from ..lemmas.market import charged, line_bundle, mean_profit_is_not_negative, nobody_overpays
from ..lemmas.parities import digits_suffice
from ..lemmas.steps import derandomized_earns_maximum
from ..vocabulary import *

SETTING, FAIR = LINE & VALUATIONS, fair_coins(n + 1)


def cut(side: Family) -> Family:
    """K: the customers whose arc runs from L to R."""
    return in_k(bits(side))


def pattern(side: Family) -> Family:
    """tau_1. The paper's tau_x is x times these prices."""
    return vector(PricesFromSums, bits(side))


def tau(side: Family) -> Family:
    return vector(BestMultiple, pattern(side))


EXPECTED = FAIR.space.mean(Profit(tau(FAIR.sides(point))))


@cache
def ratio_under(coins: Coins) -> Chain:
    """The proof of Theorem 3.2. All that it asks of the coins is that any two are independent."""
    E, sides = coins.space.mean, coins.sides(point)
    earned = Profit(tau(sides))
    return (
        calc("thm-3.2", SETTING, OPTIMUM)
        .le(TOTAL_VALUATION, "nobody pays more than their valuation", nobody_overpays())
        .eq(4 * E(value_of(cut(sides))), "Claim 3.3", claim_3_3_under(coins))
        .eq(4 * E(layered(pattern(sides))), "Claim 3.4", claim_3_4().at(side=sides), each=point)
        .le(
            4 * E(HARMONIC_FACTOR * earned),
            "no tau_x earns more than tau",
            best_x_covers_layers().at(prices=pattern(sides)),
            each=point,
        )
        .eq(4 * HARMONIC_FACTOR * E(earned), "linearity of expectation", linearity)
        .le(
            CUT_RATIO * E(earned),
            "H_l - H_s is at most -ln r",
            harmonic_bound(),
            mean_profit_is_not_negative(coins.space, tau(sides)),
        )
    )


@cache
def theorem_3_2() -> Theorem:
    return ratio_under(FAIR).qed(stated.THM_3_2.term)


@cache
def sharper_line_cut() -> Theorem:
    """The same chain, without its first link and its last."""
    _, *inner_links, _ = ratio_under(FAIR).links
    return prove("thm-3.2-improved", stated.THM_3_2_IMPROVED.term, inner_links)


@cache
def remark_3_1() -> Theorem:
    """The same chain for the coins that come from a short seed, and then one more link."""
    seeded = pairwise_coins(n + 1)
    best_seed = derandomized_earns_maximum().at(
        coins=n + 1, candidates=lambda seed, i: tau(seeded.sides(seed))(i)
    )
    earned, maximum = sides_of(best_seed)
    return (
        calc("rem-3.1", SETTING, OPTIMUM)
        .le(ratio_under(seeded).end, "the proof of Theorem 3.2", ratio_under(seeded).qed())
        .le(
            CUT_RATIO * maximum,
            "some seed is at least average",
            seeded.space.under(expectation_below_maximum()).at(f=summand_of(maximum)),
            [seeded.form_a_distribution(), harmonic_bound()],
        )
        .eq(CUT_RATIO * earned, "it takes the best seed", best_seed)
        .qed(stated.REM_3_1.term, digits_suffice().at(coins=n + 1))
    )


def a_quarter_is_cut(coins: Coins) -> Theorem:
    space, ends = coins.space, (first(j) - 1, False, last(j), True)
    chance = space.mean(indicator(cut(coins.sides(point))(j)))
    by_customer = expected_value_of_cut(space, lambda point: cut(coins.sides(point)))
    one_arc = (
        calc("an arc is cut with chance 1/4", is_interval(j), 4 * chance)
        .eq(4 * space.chance(coins.land(*ends)), "its tail is in L, its head in R", each=point)
        .eq(1, "its two ends are fair and independent", coins.pair(*ends))
        .qed()
    )
    return (
        calc("E[Val(K)] is a quarter of all valuations", SETTING, 4 * left_of(by_customer))
        .eq(4 * right_of(by_customer), "customer by customer", by_customer)
        .eq(
            4 * Sum(lambda j: real(1) / 4 * w(j), m),
            "each has chance 1/4",
            one_arc,
            equally_scaled(w(j), 4 * chance, 1),
            each=j,
        )
        .eq(TOTAL_VALUATION, "the 4 cancels", linearity)
        .qed()
    )


@cache
def claim_3_3_under(coins: Coins) -> Theorem:
    quarter = 4 * coins.space.mean(value_of(cut(coins.sides(point)))) == TOTAL_VALUATION
    statement = Implies(SETTING, quarter & (OPTIMUM <= TOTAL_VALUATION))
    return prove("claim-3.3", statement, [a_quarter_is_cut(coins), nobody_overpays()])


def claim_3_3() -> Theorem:
    return claim_3_3_under(FAIR)


@cache
def only_k_pays() -> Theorem:
    return (
        calc("under tau_x, only the arcs of K pay", SETTING & (x >= 1), takings(cut(side), x))
        .eq(
            Profit(times(x, pattern(side))),
            "an arc of K costs x, and any other 0 or -x",
            line_bundle(bits(side), j),
            charged(x, pattern(side), j, -1, 0, 1),
            each=j,
            unfold=[Profit, Pay],
        )
        .qed()
    )


@cache
def claim_3_4() -> Theorem:
    K = cut(side)
    return (
        calc("claim-3.4", SETTING, value_of(K))
        .eq(layered_takings(K), "valuations, layer by layer", value_is_layered().at(cut=K))
        .eq(
            layered(pattern(side)),
            "tau_x earns just what K pays at x",
            [only_k_pays().at(x=x) for x in (s, s + k + 1)],
            each=k,
        )
        .qed(stated.CLAIM_3_4.term)
    )
