"""The true ratio of Tree_Random."""

from collections.abc import Callable

from highway_verify.kernel.terms import substitute

from ..definitions.market import start, top
from ..definitions.steps import TreePricesFromSums
from ..definitions.tree_statements import PRINTED_TREE_RATIO, THM_5_1_REPAIRED, TREE_RATIO
from ..lemmas import payments
from ..lemmas.market import nobody_overpays, range_of_r
from ..vocabulary import *
from .paths import far_end, path_price, tree_bundle
from .polynomials import by_positive_coefficients

SETTING, SUMS = TREE & VALUATIONS, Draws(l + 1, n + 1)
E, DRAWN = SUMS.space.mean, SUMS.at(point)
SIGMA = vector(TreePricesFromSums, DRAWN)
X, L, paid, ratio = Real("X"), Real("L"), Real("paid"), Real("ratio")


def payment(j: Term) -> Term:
    return Pay(path_price(DRAWN, j), w(j))


@cache
def repaired_tree() -> Theorem:
    large_enough = the_ratio_is_large_enough()
    return (
        calc("thm-5.1-repaired", SETTING, OPTIMUM)
        .le(TOTAL_VALUATION, "nobody pays more than their valuation", nobody_overpays())
        .le(
            Sum(lambda j: TREE_RATIO * E(payment(j)), m),
            "every path pays enough",
            [every_path_pays_enough(), large_enough.at(X=w(j))],
            enough_meets_ratio().at(X=w(j), L=l, ratio=TREE_RATIO, paid=E(payment(j))),
            each=j,
        )
        .eq(TREE_RATIO * Sum(lambda j: E(payment(j)), m), "a constant factor", linearity)
        .eq(TREE_RATIO * E(Sum(payment, m)), "linearity of expectation", exchange)
        .eq(
            TREE_RATIO * E(Profit(SIGMA)),
            "a path costs its end sums less its top sums",
            tree_bundle(DRAWN, j),
            each=(point, j),
            unfold=[Profit],
        )
        .qed(THM_5_1_REPAIRED.term, large_enough.at(X=s))
    )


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
    _, positive, enough, bounded = conjuncts(hypothesis_of(averaged))
    high, when_high, when_low = cases_of(enough)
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
    mean, straight = E(payment(j)), (first(j) == top(j)) | (last(j) == top(j))
    two_draws = E(Pay(DRAWN(far_end(j)) - DRAWN(start(j)), w(j)))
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
        termwise("on a straight path only two draws matter", straight, mean == two_draws),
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
    by = [in_reals, range_of_r(), dividing_by(3 * r)]
    return prove(
        "the ratio in terms of x and l", Implies(between(1, s, X) & (X <= l), statement), by
    )
