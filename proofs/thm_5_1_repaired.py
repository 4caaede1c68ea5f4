"""The true ratio of Tree_Random."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.algorithms.tree_random import tree_random
from highway_verify.audit.claim import Assumption, PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import solver_search
from highway_verify.audit.tie import Binding, Model
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, substitute
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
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
    Int,
    Real,
    below,
    between,
    conjuncts,
    larger,
    real,
)
from highway_verify.theories.tactics import exchanged, linearity, termwise

from .lemmas import payments
from .lemmas.market import (
    TOTAL_VALUATION,
    VALUATIONS,
    Pay,
    better,
    first,
    l,
    last,
    m,
    n,
    nobody_overpays,
    profit,
    r,
    s,
    w,
)
from .lemmas.polynomials import by_positive_coefficients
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
from .standard_checks import coupon_model, ratio_searches

SETTING = TREE & VALUATIONS
SUMS = Draws(l + 1, n + 1)
PRINTED = 16 / (3 * r)
RATIO = larger(PRINTED, real(6))
X, L, paid, ratio = Real("X"), Real("L"), Real("paid"), Real("ratio")


def sums(point: Term) -> Family:
    return lambda node: SUMS(point, node)


OPT = profit(on_tree(better))
EXPECTED = SUMS.space.expect(lambda point: profit(on_tree(from_sums(sums(point)))))
STATEMENT = Implies(SETTING, (OPT <= RATIO * EXPECTED) & Implies(9 * r <= 8, RATIO == PRINTED))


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
    j = Int("j")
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
    statement = And(RATIO >= 6, 3 * RATIO * X >= 16 * l, Implies(9 * r <= 8, RATIO == PRINTED))
    by = map(dividing_by, (l, 3 * r))
    return prove(
        "the ratio in terms of x and l", Implies(between(1, s, X) & (X <= l), statement), by
    )


@cache
def repaired_tree() -> Theorem:
    by_customer = exchanged(EXPECTED).statement.args[1]
    each = Sum(lambda j: RATIO * by_customer.args[0](j), m)

    def one_customer(j: Term, here: Term) -> Facts:
        mean = SUMS.space.expect(lambda point: Pay(path_price(sums(point), j), w(j)))
        own = by_customer.args[0](j)
        return [
            termwise("a path's price", here, own == mean, lambda p, _: tree_bundle(sums(p), j)),
            every_path_pays_enough().at(j=j),
            the_ratio_is_large_enough().at(X=w(j)),
            enough_meets_ratio().at(X=w(j), L=l, ratio=RATIO, paid=mean),
            equally_scaled(RATIO, own, mean),
        ]

    by: Facts = [
        nobody_overpays().at(charge=on_tree(better)),
        termwise("the ratio for one customer", SETTING, TOTAL_VALUATION <= each, one_customer),
        [exchanged(EXPECTED), linearity(each), equally_scaled(RATIO, EXPECTED, by_customer)],
        the_ratio_is_large_enough().at(X=s),
    ]
    return prove("thm-5.1-repaired", STATEMENT, by)


MODEL = Model(
    "tree_random",
    lambda instance: Binding(
        market(instance),
        {OPT: lambda _: optimum(instance), EXPECTED: lambda _: expected(tree_random, instance)},
    ),
    exhaustively=[Space("tree", 2, 2, [1, 2]), Space("tree", 3, 1, [1, 2])],
    by_fuzzing=[
        Space("tree", 1, 3, range(1, 41)),
        Space("tree", 2, 3, range(1, 9)),
        Space("tree", 3, 3, range(1, 5)),
        Space("tree", 7, 3, [1]),
    ],
)
BOUND = "max(6, 16/(3*r))"

CLAIM = PaperClaim(
    "thm-5.1-repaired",
    "Tree_Random: max(6, 16/(3r))",
    "On a tree with edges or vertices priced, the optimum is at most max(6, 16/(3r)) times the "
    "expected profit of Tree_Random. For r <= 8/9 that is the printed 16/(3r).",
    formula=r"\mathrm{Opt} \leq \max(6,\ \frac{16}{3r}) \cdot \mathrm{E}[\mathrm{Profit}(\sigma)]",
    amends="thm-5.1",
    finding="Tree_Random has the ratio max(6, 16/(3r)), so the printed bound is right for r <= "
    "8/9.",
    proof=Proof(
        STATEMENT,
        repaired_tree,
        Twin(
            "5.9 in place of 6",
            RATIO,
            larger(PRINTED, real(Fraction("5.9"))),
            Instance.tree([(1, 2)], [(1, 2, 60)]),
        ),
        model=MODEL,
    ),
    checks=ratio_searches("tree-random", BOUND),
    assumptions=[
        Assumption(
            "r-at-most-8/9",
            "The ratio 16/(3r) is claimed only where r <= 8/9.",
            solver_search(algorithm_named("tree-random"), "16/(3*r)", Space("tree")),
        ),
        coupon_model("tree-random", BOUND),
    ],
)
