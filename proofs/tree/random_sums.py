"""The true ratio of Tree_Random."""

from collections.abc import Callable
from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, substitute
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.draws import Draws
from highway_verify.theories.every import specialised
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import (
    And,
    Family,
    If,
    Implies,
    Real,
    below,
    between,
    conjuncts,
    real,
)
from highway_verify.theories.tactics import exchanged, linearity, termwise

from ..definitions.market import TOTAL_VALUATION, TREE, VALUATIONS, Pay, Profit, j, r, start, top
from ..definitions.notions import first, l, last, m, n, s, w
from ..definitions.steps import TreePricesFromSums, vector
from ..definitions.tree_statements import PRINTED_TREE_RATIO, THM_5_1_REPAIRED, TREE_RATIO
from ..lemmas import market, payments
from .paths import far_end, path_price, straight_case, tree_bundle
from .polynomials import by_positive_coefficients

SETTING, SUMS = TREE & VALUATIONS, Draws(l + 1, n + 1)
X, L, paid, ratio = Real("X"), Real("L"), Real("paid"), Real("ratio")


def sums(point: Term) -> Family:
    return lambda node: SUMS(point, node)


def sigma(point: Term) -> Family:
    return vector(TreePricesFromSums, sums(point))


def pays_enough(x: Term, l: Term, paid: Term) -> Term:
    """The customer pays x/6, or 3x^2/(16 l) where that is less."""
    return If(9 * x >= 8 * l, x <= 6 * paid, 3 * x * x <= 16 * l * paid)


@cache
def _averaged_total() -> Theorem:
    total, outcomes = Real("total"), Real("outcomes")
    enough = If(9 * X >= 8 * L, X * outcomes <= 6 * total, 3 * X * X * outcomes <= 16 * L * total)
    given = And(L >= 1, outcomes >= 1, enough, total / outcomes <= paid)
    by: Facts = [
        [dividing_by(outcomes), scaled(16 * L, total / outcomes, paid)],
        [equally_scaled(factor, outcomes / outcomes, 1) for factor in (X, 3 * X * X)],
        scaled(1 / outcomes, X * outcomes, 6 * total),
        scaled(1 / outcomes, 3 * X * X * outcomes, 16 * L * total),
    ]
    return prove("from a total to an average", Implies(given, pays_enough(X, L, paid)), by)


def path_pays_enough(name: str, total: Callable[[Term, Term], Term], draws: int) -> Theorem:
    """A polynomial inequality in x and l, on each side of 9x = 8l."""
    averaged = _averaged_total().at(total=total(L + 1, X), outcomes=(L + 1) ** draws)
    _, positive, enough, bounded = conjuncts(averaged.statement.args[0])
    high, when_high, when_low = enough.args
    given, extra, room = between(1, X, L), Real("extra"), Real("room")
    with_room = substitute(when_low, {X: 1 + extra, L: 9 * (1 + extra) / 8 + room})
    shifted = by_positive_coefficients(f"{name} where 9x < 8l", with_room, extra, room)
    by = [
        prove(f"{name}: outcomes", Implies(given, positive)),
        prove(f"{name} where 9x >= 8l", Implies(given & high, when_high)),
        shifted.at(extra=X - 1, room=L - 9 * X / 8),
        averaged,
    ]
    return prove(name, Implies(given & bounded, pays_enough(X, L, paid)), by)


@cache
def every_path_pays_enough() -> Theorem:
    mean = SUMS.space.expect(lambda point: Pay(path_price(sums(point), j), w(j)))
    ends = {"u1": start(j), "u2": top(j), "u3": first(j), "u4": last(j)}
    shapes = [
        payments.straight_payment().at(u1=start(j), u2=far_end(j)),
        payments.edge_payment().at(u1=top(j), u2=first(j), u3=last(j)),
        payments.vertex_payment().at(**ends),
    ]
    inequalities = [
        path_pays_enough("a straight path pays enough", payments.straight_total, 2),
        path_pays_enough("a bent path of edges pays enough", payments.edge_total, 3),
        path_pays_enough("a bent path of vertices pays enough", payments.vertex_total, 4),
    ]
    by: Facts = [
        specialised(SETTING, j),
        straight_case(SUMS, j, lambda drawn: drawn, lambda price: Pay(price, w(j))),
        [shape.at(q=l + 1, draws=n + 1, x=w(j)) for shape in shapes],
        [inequality.at(X=w(j), L=l, paid=mean) for inequality in inequalities],
    ]
    statement = Implies(SETTING & below(j, m), pays_enough(real(w(j)), real(l), mean))
    return prove("every path pays enough", statement, by)


@cache
def enough_meets_ratio() -> Theorem:
    given = And(between(1, X, L), ratio >= 6, 3 * ratio * X >= 16 * L, pays_enough(X, L, paid))
    return prove("enough is within the ratio", Implies(given, X <= ratio * paid))


@cache
def the_ratio_is_large_enough() -> Theorem:
    statement = And(
        TREE_RATIO >= 6,
        3 * TREE_RATIO * X >= 16 * l,
        Implies(9 * r <= 8, TREE_RATIO == PRINTED_TREE_RATIO),
    )
    R, printed = Real("R"), Real("printed")
    in_reals = prove(
        "the printed ratio in terms of x and l",
        Implies(
            And(R > 0, L >= 1, R * L <= X, printed * (3 * R) == 16, ratio >= printed),
            (3 * ratio * X >= 16 * L) & Implies(9 * R <= 8, printed >= 6),
        ),
    ).at(R=r, L=l, printed=PRINTED_TREE_RATIO, ratio=TREE_RATIO)
    by = [in_reals, market.range_of_r(), dividing_by(3 * r)]
    return prove(
        "the ratio in terms of x and l", Implies(between(1, s, X) & (X <= l), statement), by
    )


@cache
def repaired_tree() -> Theorem:
    expected = SUMS.space.expect(lambda point: Profit(sigma(point)))
    paid = SUMS.space.expect(lambda point: market.payments(sigma(point)))
    by_customer = exchanged(paid).statement.args[1]
    each = Sum(lambda j: TREE_RATIO * by_customer.args[0](j), m)

    def one_customer(j: Term, here: Term) -> Facts:
        mean = SUMS.space.expect(lambda point: Pay(path_price(sums(point), j), w(j)))
        own = by_customer.args[0](j)
        return [
            termwise("a path's price", here, own == mean, lambda p, _: tree_bundle(sums(p), j)),
            every_path_pays_enough().at(j=j),
            the_ratio_is_large_enough().at(X=w(j)),
            enough_meets_ratio().at(X=w(j), L=l, ratio=TREE_RATIO, paid=mean),
            equally_scaled(TREE_RATIO, own, mean),
        ]

    by: Facts = [
        market.nobody_overpays(),
        termwise("profit, customer by customer", And(), expected == paid, unfold=[Profit]),
        termwise("the ratio for one customer", SETTING, TOTAL_VALUATION <= each, one_customer),
        [exchanged(paid), linearity(each), equally_scaled(TREE_RATIO, expected, by_customer)],
        the_ratio_is_large_enough().at(X=s),
    ]
    return prove("thm-5.1-repaired", THM_5_1_REPAIRED.term, by)
