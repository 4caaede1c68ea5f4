"""The repair of Theorem 4.1 and Remark 4.1: price one full turn of the cycle at x."""

from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Family, If, real
from highway_verify.theories.tactics import linearity, termwise

from ..definitions.cuts import side
from ..definitions.cycle_statements import THM_4_1_REPAIRED
from ..definitions.cycles import wants_last_item
from ..definitions.line_statements import bits
from ..definitions.market import CYCLE, VALUATIONS, Profit
from ..definitions.notions import first, last, n
from ..definitions.plans import with_turn
from ..definitions.steps import BestMultiple, PricesFromSums, vector
from ..lemmas.coins import Coins, fair_coins, pairwise_coins
from ..lemmas.cut_ratio import best_seed_keeps_ratio, harmonic_ratio, ln_ratio, quarter_is_cut
from ..lemmas.cuts import cut_is_covered
from ..lemmas.market import cycle_bundle

SETTING = CYCLE & VALUATIONS


def pattern(side: Family) -> Family:
    return vector(PricesFromSums, with_turn(bits(side), 1))


def ends(j: Term) -> tuple[Term, Term]:
    return first(j) - 1, If(last(j) == n, 0, last(j))


def charged_x(side: Family) -> Family:
    def is_charged(j: Term) -> Term:
        tail, head = map(side, ends(j))
        return If(wants_last_item(j), tail == head, ~tail & head)

    return is_charged


@cache
def charged_value_is_covered() -> Theorem:
    return cut_is_covered(
        "the best x covers the customers who are charged x",
        SETTING,
        charged_x(side),
        pattern(side),
        lambda j: cycle_bundle(with_turn(bits(side), 1), j),
    )


def a_quarter_is_charged(coins: Coins) -> Theorem:
    given = SETTING & coins.space.is_distribution

    def chance(j: Term, here: Term) -> Facts:
        tail, head = ends(j)
        charged = coins.space.chance(lambda point: charged_x(coins.sides(point))(j))
        certain = coins.space.expect(lambda _: real(1))
        cases = {
            "a bundle that avoids item n": (
                ~wants_last_item(j),
                coins.land(tail, False, head, True),
            ),
            "a bundle that holds item n": (wants_last_item(j), coins.land(tail, True, head, True)),
        }
        return [
            [
                termwise(name, here & case, coins.space.chance(event) <= charged)
                for name, (case, event) in cases.items()
            ],
            [coins.pair(tail, tail_side, head, True) for tail_side in (False, True)],
            termwise("the whole cycle", here & (tail == head), certain <= charged),
            linearity(certain),
        ]

    name = "each customer is charged x with chance at least 1/4"
    return quarter_is_cut(name, given, coins.space, lambda p: charged_x(coins.sides(p)), chance)


def harmonic_ratio_under(name: str, coins: Coins) -> Theorem:
    def covered(sides: Family) -> Facts:
        return [charged_value_is_covered().at(side=sides)]

    quarter = a_quarter_is_charged(coins)
    return harmonic_ratio(name, SETTING, coins, charged_x, pattern, covered, quarter)


@cache
def repaired_cycle() -> Theorem:
    fair = fair_coins(n)
    by: Facts = [
        harmonic_ratio_under("the ratio with independent bits", fair),
        ln_ratio(fair.space.expect(lambda p: Profit(vector(BestMultiple, pattern(fair.sides(p)))))),
        harmonic_ratio_under("the ratio on average over the seeds", pairwise_coins(n)),
        best_seed_keeps_ratio(n, pattern),
    ]
    return prove("thm-4.1-repaired", THM_4_1_REPAIRED.term, by)
