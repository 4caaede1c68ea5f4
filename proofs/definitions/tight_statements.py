"""That two ratios on a line cannot be improved.

The logic cannot say "there is an instance", so each statement names one, with a size N.
"""

from dataclasses import dataclass

from highway_verify.kernel.notation import Argument, Value, as_term
from highway_verify.kernel.terms import Term, substitute
from highway_verify.theories.every import Every
from highway_verify.theories.syntax import (
    And,
    Family,
    If,
    Implies,
    Int,
    Real,
    between,
    real,
    smaller,
)

from .line_statements import HARMONIC_FACTOR, LINE_CUT, LINE_RANDOM, x
from .market import LINE, OPTIMUM, VALUATIONS, better, i
from .notions import MARKET, first, item, l, last, length, m, n, notion, s, w
from .traced import Statement, Traced

N, c, ratio = Int("N"), Real("c"), Real("ratio")


@dataclass(frozen=True, eq=False)
class SingleItems:
    """A line where customer j wants the one item `wanted(j)`, and values it at its `price`."""

    items: Value
    customers: Term
    wanted: Family
    price: Family

    def valuation(self, j: Term) -> Term:
        return self.price(self.wanted(j))

    @property
    def market(self) -> dict[Term, Term]:
        values: dict[Term, Argument] = {
            n: self.items,
            m: self.customers,
            first: self.wanted,
            last: self.wanted,
            item: lambda j, _: self.wanted(j),
            length: lambda _: 1,
            w: self.valuation,
            better: self.price,
        }
        return {variable: as_term(value, variable.sort) for variable, value in values.items()}

    def of(self, term: Term) -> Term:
        """A term about any instance and any better prices, said of these."""
        return substitute(term, self.market)


def nobody_has(valuation: Term) -> Term:
    return Every(lambda j: w(j) != valuation, m)


IsInstance = notion(
    "is_line_from_s_to_l",
    [],
    And(LINE, VALUATIONS, ~nobody_has(s), ~nobody_has(l)),
    "these customers form an instance on a line, whose least valuation is s and greatest is l",
)
Shortfall = notion("shortfall", [c, ratio], 1 - c / ratio, "the share of a ratio that c lacks")


def _named_expectation(algorithm: Traced) -> Term:
    """The traced term under a name, so that a statement shows its instance only once."""
    others = sorted(algorithm.expected.variables - MARKET.keys(), key=lambda v: str(v.head))
    name = f"{algorithm.name}_expected".replace("-", "_")
    gloss = f"the expected profit of {algorithm.name}"
    return notion(name, others, algorithm.expected, gloss)(*others)


def approached(ratio: Term, family: SingleItems, expected: Term, large_enough: Term) -> Term:
    """For each c below the ratio, the family's prices earn more than c times the expectation."""
    return Implies(
        And(c >= 0, c < ratio, large_enough), family.of(IsInstance() & (c * expected < OPTIMUM))
    )


RANDOM_EXPECTED, CUT_EXPECTED = _named_expectation(LINE_RANDOM), _named_expectation(LINE_CUT)

Portion = notion(
    "portion",
    [x],
    (real(x) + 1) * (3 * l - 2 * x + 2),
    "f(x): under Line_Random, a customer of valuation x pays f(x)/(6(l + 1)^2) of it on average",
)
ExactRandomRatio = notion(
    "exact_random_ratio",
    [],
    6 * real((l + 1) ** 2) / smaller(Portion(s), Portion(l)),
    "6(l + 1)^2 over the smaller of f(s) and f(l)",
)
CrowdPrice = notion(
    "crowd_price",
    [i],
    If((i == 1) == (Portion(s) <= Portion(l)), s, l),
    "item 1 costs whichever of s and l has the smaller portion, and item 2 costs the other",
)
# N customers want item 1. One more wants item 2, so that both s and l occur.
CROWD = SingleItems(2, N + 1, lambda j: If(j < N, 1, 2), CrowdPrice)
CROWD_IS_LARGE = (N >= 1) & (N >= real(l) * (l - s) / Shortfall(c, ExactRandomRatio()))

THM_3_1_TIGHT = Statement(
    between(1, s, l),
    Implies(LINE_RANDOM.setting, LINE_RANDOM.has_ratio(ExactRandomRatio()))
    & approached(ExactRandomRatio(), CROWD, RANDOM_EXPECTED, CROWD_IS_LARGE),
    (LINE_RANDOM,),
)

EXACT_CUT_RATIO = 4 * HARMONIC_FACTOR
HarmonicPrice = notion(
    "harmonic_price",
    [N, i, x],
    0,
    "2sN/i, rounded down to a whole number, or x if that is less",
    lambda lower: If(real(x) * i <= 2 * real(s) * N, x, lower),
)
# The k-th of N customers wants item 2k, and values it at sN/k, rounded down and at most l.
HARMONIC = SingleItems(2 * N, N, lambda j: 2 * j + 2, lambda i: HarmonicPrice(N, i, l))
HARMONIC_IS_LARGE = (N >= l) & (N >= 6 * real(l) * (l - s) / Shortfall(c, EXACT_CUT_RATIO) ** 2)

THM_3_2_TIGHT = Statement(
    between(1, s, l),
    approached(EXACT_CUT_RATIO, HARMONIC, CUT_EXPECTED, HARMONIC_IS_LARGE),
    (LINE_CUT,),
)
