"""Line_Cut: Claims 3.3 and 3.4, Theorem 3.2 and its sharper form, and Remark 3.1."""

from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import equally_scaled
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import And, Family, Implies
from highway_verify.theories.tactics import termwise

from ..definitions.cuts import side
from ..definitions.line_statements import (
    CLAIM_3_3,
    CLAIM_3_4,
    REM_3_1,
    THM_3_2,
    THM_3_2_IMPROVED,
    bits,
    in_k,
    layered,
    x,
)
from ..definitions.market import LINE, VALUATIONS, Pay, Profit
from ..definitions.notions import first, last, n, s
from ..definitions.steps import BestMultiple, PricesFromSums, times, vector
from ..lemmas.coins import Coins, fair_coins, pairwise_coins
from ..lemmas.cut_ratio import best_seed_keeps_ratio, harmonic_ratio, ln_ratio, quarter_is_cut
from ..lemmas.cuts import best_x_covers_layers, layered_takings, takings, value_is_layered
from ..lemmas.market import charged, line_bundle, nobody_overpays, payments

SETTING, FAIR = LINE & VALUATIONS, fair_coins(n + 1)


def cut(side: Family) -> Family:
    return in_k(bits(side))


def pattern(side: Family) -> Family:
    return vector(PricesFromSums, bits(side))


def tau(point: Term) -> Family:
    return vector(BestMultiple, pattern(FAIR.sides(point)))


EXPECTED = FAIR.space.expect(lambda point: Profit(tau(point)))


def a_quarter_is_cut(coins: Coins) -> Theorem:
    name, space = "each arc is cut with chance 1/4", coins.space

    def chance(j: Term, _: Term) -> Facts:
        crosses = space.chance(coins.land(first(j) - 1, False, last(j), True))
        same = termwise(name, And(), crosses == space.chance(lambda p: cut(coins.sides(p))(j)))
        return [same, coins.pair(first(j) - 1, False, last(j), True)]

    return quarter_is_cut(name, SETTING, space, lambda p: cut(coins.sides(p)), chance, exactly=True)


@cache
def claim_3_3() -> Theorem:
    return prove("claim-3.3", CLAIM_3_3.term, [a_quarter_is_cut(FAIR), nobody_overpays()])


@cache
def only_k_pays() -> Theorem:
    name, given = "under tau_x, the arcs of K pay x and no others pay", SETTING & (x >= 1)
    tau_x = times(x, pattern(side))

    def price(j: Term, _: Term) -> Facts:
        return [line_bundle(bits(side), j), charged(x, pattern(side), j, -1, 0, 1)]

    each = termwise(name, given, takings(cut(side), x) == payments(tau_x), price, [Pay])
    return prove(name, Implies(given, takings(cut(side), x) == Profit(tau_x)), [each], [Profit])


@cache
def claim_3_4() -> Theorem:
    def one_layer(k: Term, _: Term) -> Facts:
        x = s + k + 1
        earned = Profit(times(x, pattern(side)))
        return [only_k_pays().at(x=x), equally_scaled(1 / x, takings(cut(side), x), earned)]

    upper = layered_takings(cut(side)).args[1] == layered(pattern(side)).args[1]
    by = [
        value_is_layered().at(cut=cut(side)),
        only_k_pays().at(x=s),
        termwise("the layers above s", SETTING, upper, one_layer),
    ]
    return prove("claim-3.4", CLAIM_3_4.term, by)


def harmonic_ratio_under(name: str, coins: Coins, quarter: Theorem) -> Theorem:
    def covered(sides: Family) -> Facts:
        return [claim_3_4().at(side=sides), best_x_covers_layers().at(prices=pattern(sides))]

    return harmonic_ratio(name, SETTING, coins, cut, pattern, covered, quarter)


@cache
def against_all_valuations() -> Theorem:
    return harmonic_ratio_under("the ratio 4(1 + H_l - H_s)", FAIR, claim_3_3())


@cache
def theorem_3_2() -> Theorem:
    return prove("thm-3.2", THM_3_2.term, [against_all_valuations(), ln_ratio(EXPECTED)])


@cache
def sharper_line_cut() -> Theorem:
    return prove("thm-3.2-improved", THM_3_2_IMPROVED.term, [against_all_valuations()])


@cache
def remark_3_1() -> Theorem:
    name, seeded = "the ratio on average over the seeds", pairwise_coins(n + 1)
    average = harmonic_ratio_under(name, seeded, a_quarter_is_cut(seeded))
    return prove("rem-3.1", REM_3_1.term, [average, best_seed_keeps_ratio(n + 1, pattern)])
