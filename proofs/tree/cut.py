"""A better algorithm for trees: partial sums from {0, x}."""

from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import dividing_by
from highway_verify.theories.draws import Draws, sum_in, written_out
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Family, indicator

from ..definitions.cuts import side
from ..definitions.line_statements import bits
from ..definitions.market import TREE, VALUATIONS, Profit, start, top
from ..definitions.notions import first, last, n
from ..definitions.steps import BestMultiple, TreePricesFromSums, vector
from ..definitions.tree_statements import THM_5_1_IMPROVED
from ..lemmas.coins import fair_coins
from ..lemmas.cut_ratio import harmonic_ratio, ln_ratio, quarter_is_cut
from ..lemmas.cuts import cut_is_covered
from .paths import far_end, path_price, straight_case, tree_bundle

SETTING, COINS, BITS = TREE & VALUATIONS, fair_coins(n + 1), Draws(2, n + 1)


def pattern(side: Family) -> Family:
    return vector(TreePricesFromSums, bits(side))


def charged_x(side: Family) -> Family:
    return lambda j: path_price(bits(side), j) == 1


def chance_of_charge(j: Term, _: Term) -> Facts:
    """Count the 4, 8 or 16 outcomes of a straight path, a bent one of edges, or of vertices."""

    def bit(drawn: Term) -> Term:
        return indicator(drawn == 1)

    def bent(above: Term, top: Term, one: Term, other: Term) -> Term:
        return indicator(bit(one) + bit(other) - bit(top) - bit(above) == 1)

    averages = [
        BITS.averaged(lambda low, high: indicator(bit(high) - bit(low) == 1), start(j), far_end(j)),
        BITS.averaged(lambda top, *ends: bent(top, top, *ends), top(j), first(j), last(j)),
        BITS.averaged(bent, start(j), top(j), first(j), last(j)),
    ]
    return [
        straight_case(BITS, j, bit, lambda price: indicator(price == 1)),
        [[average, written_out(sum_in(average))] for average in averages],
        map(dividing_by, (4, 8, 16)),
    ]


@cache
def tree_cut_ratio() -> Theorem:
    covered = cut_is_covered(
        "the best x covers the paths that are charged x",
        SETTING,
        charged_x(side),
        pattern(side),
        lambda j: tree_bundle(bits(side), j),
    )
    quarter = quarter_is_cut(
        "each path is charged x with chance 1/4",
        SETTING,
        COINS.space,
        lambda point: charged_x(COINS.sides(point)),
        chance_of_charge,
    )
    name = "the ratio 4(1 + H_l - H_s) on trees"
    harmonic = harmonic_ratio(
        name, SETTING, COINS, charged_x, pattern, lambda sides: [covered.at(side=sides)], quarter
    )
    expected = COINS.space.expect(lambda p: Profit(vector(BestMultiple, pattern(COINS.sides(p)))))
    return prove("thm-5.1-improved", THM_5_1_IMPROVED.term, [harmonic, ln_ratio(expected)])
