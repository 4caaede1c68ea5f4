"""What is claimed about lines: section 3 of the paper, and two sharper results."""

from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import Harmonic
from highway_verify.theories.foundations import ln
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import (
    Family,
    If,
    Implies,
    Int,
    Real,
    between,
    indicator,
    larger,
    real,
    smaller,
)

from .cuts import side
from .market import OPTIMUM, TOTAL_VALUATION, BundlePrice, Pay, Profit, better, r
from .notions import first, l, last, m, n, s, w
from .steps import PricesFromSums, seeds, sums, times, vector
from .traced import Statement, Traced, about, built_in_algorithm

LINE_RANDOM, LINE_CUT = built_in_algorithm("line-random"), built_in_algorithm("line-cut")
LINE_CUT_DERANDOMIZED = built_in_algorithm("line-cut-derandomized")
LINE_COMBINED = built_in_algorithm("line-combined")
x = Int("x")


def profit_among(customers: Family, prices: Family) -> Term:
    """The part of the profit that some of the customers pay."""
    return Sum(lambda j: If(customers(j), Pay(BundlePrice(prices, j), w(j)), 0), m)


def profit_from(x: Term, prices: Family) -> Term:
    return profit_among(lambda j: w(j) == x, prices)


def m_of(x: Term) -> Term:
    return Sum(lambda j: indicator(w(j) == x), m)


def payment(x: Term) -> Term:
    """Claim 3.2's formula for one customer."""
    return real(x) * (x + 1) * (3 * l - 2 * x + 2) / 6 / (l + 1) ** 2


def sharper_random_ratio(r: Term) -> Term:
    return 6 / (r * (3 - 2 * r))


WIDE = 2 * r <= 1
# The paper's two cases, and the same number as one formula.
RANDOM_CASES, RANDOM_RATIO = If(WIDE, 3 / r, 6), larger(3 / r, real(6))
EXPECTED_FROM_X = LINE_RANDOM.expect(profit_from(x, LINE_RANDOM.prices()))
_ONE_VALUATION = LINE_RANDOM.setting & between(s, x, l)

CLAIM_3_1 = Statement(_ONE_VALUATION, profit_from(x, better) <= m_of(x) * x, (LINE_RANDOM,))
CLAIM_3_2 = Statement(_ONE_VALUATION, EXPECTED_FROM_X == m_of(x) * payment(x), (LINE_RANDOM,))
THM_3_1 = about(
    LINE_RANDOM, LINE_RANDOM.has_ratio(RANDOM_CASES) & LINE_RANDOM.has_ratio(RANDOM_RATIO)
)
THM_3_1_IMPROVED = about(LINE_RANDOM, Implies(WIDE, LINE_RANDOM.has_ratio(sharper_random_ratio(r))))


def value_of(cut: Family) -> Term:
    """The paper's Val: the valuations of the cut customers."""
    return Sum(lambda j: If(cut(j), real(w(j)), 0), m)


def in_k(sums: Family) -> Family:
    """Whether a customer's arc runs from L, where the sums are 0, to R, where they are 1."""
    return lambda j: sums(first(j) - 1) < sums(last(j))


def bits(side: Family) -> Family:
    return lambda u: indicator(side(u))


def layered(prices: Family) -> Term:
    """The profit of s times the prices, plus that of x times them over x, for x = s + 1..l."""
    above_s = Sum(lambda k: 1 / (s + k + 1) * Profit(times(s + k + 1, prices)), l - s)
    return Profit(times(s, prices)) + above_s


def seeds_of(algorithm: Traced) -> Term:
    """How many points a derandomised algorithm tries."""
    return algorithm.part(lambda it, step: seeds(it.coins(step)), Int("unknown_seeds"))


CUT_RATIO = 4 * (1 - ln(r))
HARMONIC_FACTOR = 1 + Harmonic(l) - Harmonic(s)
_DRAWN_SUMS = LINE_CUT.part(lambda it, step: it.sums(step.prices.sums), sums)
EXPECTED_VALUE = LINE_CUT.expect(value_of(in_k(_DRAWN_SUMS)))
TAU_1 = vector(PricesFromSums, bits(side))

CLAIM_3_3 = about(LINE_CUT, (4 * EXPECTED_VALUE == TOTAL_VALUATION) & (OPTIMUM <= TOTAL_VALUATION))
CLAIM_3_4 = about(LINE_CUT, value_of(in_k(bits(side))) == layered(TAU_1))
THM_3_2 = about(LINE_CUT, LINE_CUT.has_ratio(CUT_RATIO))
THM_3_2_IMPROVED = about(LINE_CUT, TOTAL_VALUATION <= 4 * HARMONIC_FACTOR * LINE_CUT.expected)
REM_3_1 = about(
    LINE_CUT_DERANDOMIZED,
    (seeds_of(LINE_CUT_DERANDOMIZED) <= 2 * (n + 1)) & LINE_CUT_DERANDOMIZED.has_ratio(CUT_RATIO),
)

# The theorem holds wherever its two breakpoints lie. The paper's are where it is sharpest.
alpha, beta = Real("alpha"), Real("beta")
COMBINED_CASES = If((r <= alpha) | (r >= beta), CUT_RATIO, RANDOM_CASES)
COMBINED_RATIO = smaller(RANDOM_RATIO, CUT_RATIO)
THM_3_3 = about(
    LINE_COMBINED, LINE_COMBINED.has_ratio(COMBINED_CASES) & LINE_COMBINED.has_ratio(COMBINED_RATIO)
)
