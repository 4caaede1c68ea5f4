"""A better algorithm for trees: partial sums from {0, x}."""

from collections.abc import Iterator
from functools import cache

import sympy

from highway_verify.algorithms.tree_cut import tree_cut
from highway_verify.audit.algebra import Answer, algebra, positive
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.tie import Binding, Model
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.arithmetic import dividing_by
from highway_verify.theories.draws import Draws, sum_in, written_out
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Bool, Family, If, Implies, indicator, real

from .lemmas.coins import fair_coins
from .lemmas.cuts import (
    CUT_RATIO,
    NEARLY_CUT_RATIO,
    best_over_x,
    cut_is_covered,
    harmonic_ratio,
    ln_ratio,
    quarter_is_cut,
    value_of,
)
from .lemmas.market import VALUATIONS, better, first, last, n, profit
from .lemmas.trees import (
    TREE,
    far_end,
    from_sums,
    on_tree,
    path_price,
    start,
    straight_case,
    top,
    tree_bundle,
)
from .models.binding import expected, market, optimum
from .standard_checks import CUT_BOUND, coupon_model, ratio_searches
from .thm_3_2 import LN_FACTS

SETTING = TREE & VALUATIONS
COINS, BITS = fair_coins(n + 1), Draws(2, n + 1)
side = Bool("side", 1)


def sums(side: Family, x: Term) -> Family:
    return lambda node: If(side(node), real(x), 0)


def charged_x(side: Family) -> Family:
    return lambda j: path_price(lambda node: indicator(side(node)), j) == 1


def best_profit(side: Family) -> Term:
    return best_over_x(lambda x: profit(on_tree(from_sums(sums(side, x)))))


OPT = profit(on_tree(better))
EXPECTED = COINS.space.expect(lambda point: best_profit(COINS.sides(point)))
STATEMENT = Implies(SETTING, OPT <= CUT_RATIO * EXPECTED)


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
        lambda x: on_tree(from_sums(sums(side, x))),
        lambda x, j: tree_bundle(sums(side, x), j),
    )
    quarter = quarter_is_cut(
        "each path is charged x with chance 1/4",
        SETTING,
        COINS.space,
        lambda point: charged_x(COINS.sides(point)),
        chance_of_charge,
    )
    harmonic = harmonic_ratio(
        "the ratio 4(1 + H_l - H_s) on trees",
        SETTING,
        COINS.space,
        lambda point: value_of(charged_x(COINS.sides(point))),
        lambda point: best_profit(COINS.sides(point)),
        lambda point, _: [covered.at(side=COINS.sides(point))],
        [quarter, COINS.form_a_distribution()],
    )
    by = [harmonic, ln_ratio(on_tree(better), EXPECTED)]
    return prove("thm-5.1-improved", STATEMENT, by)


def _beats_printed_bound() -> Iterator[Answer]:
    r, t = sympy.symbols("r t", positive=True)
    product = 4 * r * (1 - sympy.log(r))
    yield positive(product.diff(r).subs(r, sympy.exp(-t)))
    yield positive(sympy.Rational(16, 3) - product.subs(r, 1))


MODEL = Model(
    "tree_cut",
    lambda instance: Binding(
        market(instance),
        {OPT: lambda _: optimum(instance), EXPECTED: lambda _: expected(tree_cut, instance)},
    ),
    exhaustively=[Space("tree", 2, 2, [1, 2]), Space("tree", 3, 1, [1, 2])],
    by_fuzzing=[Space("tree", 3, 4, range(1, 31)), Space("tree", 6, 4, range(1, 5))],
)

CLAIM = PaperClaim(
    "thm-5.1-improved",
    "tree-cut: 4(1 - ln r)",
    "On a tree with edges or vertices priced, draw each partial sum from {0, x} and keep the best "
    "x. The optimum is at most 4(1 - ln r) times the expected profit.",
    formula=r"s_u \in \{0, x\} \ \Rightarrow\ \mathrm{Opt} \leq 4(1 - \ln r) \cdot "
    r"\mathrm{E}[\mathrm{Profit}(p)]",
    amends="thm-5.1",
    finding="On trees, Line_Cut's method has the ratio 4(1 - ln r), better than 16/(3r) at every "
    "r.",
    proof=Proof(
        STATEMENT,
        tree_cut_ratio,
        Twin(
            "3.99 in place of 4", CUT_RATIO, NEARLY_CUT_RATIO, Instance.tree([(1, 2)], [(1, 2, 1)])
        ),
        model=MODEL,
    ),
    checks=[
        LN_FACTS,
        algebra(
            "4r(1 - ln r) rises on (0, 1] to 4, so 4(1 - ln r) < 16/(3r).", _beats_printed_bound
        ),
        *ratio_searches("tree-cut", CUT_BOUND),
    ],
    assumptions=[coupon_model("tree-cut", CUT_BOUND)],
)
