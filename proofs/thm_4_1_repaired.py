"""The repair of Theorem 4.1 and Remark 4.1: price one full turn of the cycle at x."""

from functools import cache

from highway_verify.algorithms.cycle_cut import cycle_cut, cycle_cut_derandomized
from highway_verify.audit.claim import Assumption, PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import swept
from highway_verify.audit.tie import Binding, Model
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, number
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.steps.coins import pairwise_independent_sides
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Max
from highway_verify.theories.syntax import And, Bool, Family, If, Implies, real
from highway_verify.theories.tactics import linearity, termwise

from . import variants
from .lemmas.coins import Coins, fair_coins, pairwise_coins
from .lemmas.cuts import (
    CUT_RATIO,
    NEARLY_CUT_RATIO,
    best_over_x,
    best_point_keeps_ratio,
    cut_is_covered,
    harmonic_ratio,
    ln_ratio,
    quarter_is_cut,
    value_of,
)
from .lemmas.market import (
    CYCLE,
    VALUATIONS,
    better,
    cycle_bundle,
    differences,
    first,
    last,
    n,
    on_cycle,
    profit,
)
from .lemmas.parities import digits_suffice
from .models.binding import expected, market, optimum
from .standard_checks import CUT_BOUND, coupon_model, ratio_searches
from .thm_3_2 import LN_FACTS

SETTING = CYCLE & VALUATIONS
FAIR, PAIRWISE = fair_coins(n), pairwise_coins(n)
side = Bool("side", 1)


def sums(side: Family, x: Term) -> Family:
    def on_side(u: Term) -> Term:
        return If(side(u), real(x), 0)

    return lambda u: If(u == n, on_side(number(0)) + x, on_side(u))


def ends(j: Term) -> tuple[Term, Term]:
    return first(j) - 1, If(last(j) == n, 0, last(j))


def holds_item_n(j: Term) -> Term:
    return (first(j) > last(j)) | (last(j) == n)


def charged_x(side: Family) -> Family:
    def is_charged(j: Term) -> Term:
        tail, head = map(side, ends(j))
        return If(holds_item_n(j), tail == head, ~tail & head)

    return is_charged


def best_profit(side: Family) -> Term:
    return best_over_x(lambda x: profit(on_cycle(differences(sums(side, x)))))


def expected_profit(coins: Coins) -> Term:
    return coins.space.expect(lambda point: best_profit(coins.sides(point)))


OPT, EXPECTED, SEEDS = profit(on_cycle(better)), expected_profit(FAIR), PAIRWISE.space.size
DERANDOMIZED = Max(lambda seed: best_profit(PAIRWISE.sides(seed)), SEEDS)
STATEMENT = Implies(
    SETTING, And(OPT <= CUT_RATIO * EXPECTED, OPT <= CUT_RATIO * DERANDOMIZED, SEEDS <= 2 * n)
)


@cache
def charged_value_is_covered() -> Theorem:
    return cut_is_covered(
        "the best x covers the customers who are charged x",
        SETTING,
        charged_x(side),
        lambda x: on_cycle(differences(sums(side, x))),
        lambda x, j: cycle_bundle(sums(side, x), j),
    )


def a_quarter_is_charged(coins: Coins) -> Theorem:
    given = SETTING & coins.space.is_distribution

    def chance(j: Term, here: Term) -> Facts:
        tail, head = ends(j)
        charged = coins.space.chance(lambda point: charged_x(coins.sides(point))(j))
        certain = coins.space.expect(lambda _: real(1))
        cases = {
            "a bundle that avoids item n": (~holds_item_n(j), coins.land(tail, False, head, True)),
            "a bundle that holds item n": (holds_item_n(j), coins.land(tail, True, head, True)),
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
    return harmonic_ratio(
        name,
        SETTING,
        coins.space,
        lambda point: value_of(charged_x(coins.sides(point))),
        lambda point: best_profit(coins.sides(point)),
        lambda point, _: [charged_value_is_covered().at(side=coins.sides(point))],
        [a_quarter_is_charged(coins), coins.form_a_distribution()],
    )


@cache
def repaired_cycle() -> Theorem:
    by: Facts = [
        harmonic_ratio_under("the ratio with independent bits", FAIR),
        ln_ratio(on_cycle(better), EXPECTED),
        harmonic_ratio_under("the ratio on average over the seeds", PAIRWISE),
        best_point_keeps_ratio(on_cycle(better), expected_profit(PAIRWISE)),
        [PAIRWISE.form_a_distribution(), digits_suffice().at(count=n)],
    ]
    return prove("thm-4.1-repaired", STATEMENT, by)


def _bind(instance: Instance) -> Binding:
    return Binding(
        market(instance),
        {
            OPT: lambda _: optimum(instance),
            EXPECTED: lambda _: expected(cycle_cut, instance),
            DERANDOMIZED: lambda _: expected(cycle_cut_derandomized, instance),
            SEEDS: lambda _: len(list(pairwise_independent_sides(instance.items))),
        },
    )


MODEL = Model(
    "cycle_cut and cycle_cut_derandomized",
    _bind,
    exhaustively=[Space("cycle", 3, 2, [1, 2])],
    by_fuzzing=[Space("cycle", 3, 4, range(1, 41)), Space("cycle", 6, 4, range(1, 5))],
)
_NO_TURN = variants.as_algorithm("cycle", variants.cycle_cut_without_full_turn)

CLAIM = PaperClaim(
    "thm-4.1-repaired",
    "cycle-cut: 4(1 - ln r)",
    "On a cycle, draw fair bits b_0..b_(n-1), take the partial sums s_i = x b_i and s_n = s_0 + "
    "x, and keep the best x. The optimum is at most 4(1 - ln r) times the expected profit. The "
    "best of at most 2n pairwise independent draws has the same ratio with certainty.",
    formula=r"s_i = x\, b_i,\ \ s_n = s_0 + x \ \Rightarrow\ \mathrm{Opt} \leq 4(1 - \ln r) \cdot "
    r"\mathrm{E}[\mathrm{Profit}(p)]",
    amends="thm-4.1",
    finding="The cycle algorithm has its claimed ratio 4(1 - ln r), and can be derandomised, once "
    "its arcs are drawn as on the line and one full turn is priced at x.",
    proof=Proof(
        STATEMENT,
        repaired_cycle,
        Twin("3.99 in place of 4", CUT_RATIO, NEARLY_CUT_RATIO, Instance.cycle(2, [(1, 1, 1)])),
        model=MODEL,
    ),
    checks=[
        LN_FACTS,
        *ratio_searches("cycle-cut", CUT_BOUND),
        *ratio_searches("cycle-cut-derandomized", CUT_BOUND),
    ],
    assumptions=[
        Assumption(
            "full-turn",
            "s_n is s_0 + x, and not s_0.",
            swept(_NO_TURN, CUT_BOUND, Space("cycle", 3, 2, [1, 2])),
        ),
        coupon_model("cycle-cut", CUT_BOUND),
    ],
)
