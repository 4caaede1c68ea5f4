"""The claims about Line_Random."""

from collections.abc import Iterator
from fractions import Fraction

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.algorithms.line_random import line_random
from highway_verify.audit.algebra import algebra
from highway_verify.audit.claim import Assumption, PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Twin
from highway_verify.audit.searches import every_instance, solver_search
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import PriceModel, profit
from highway_verify.optimum.solve import exact_optimum
from highway_verify.spaces.space import Space
from highway_verify.theories.syntax import If, real, smaller

from ..definitions import line_statements as stated
from ..definitions.line_statements import (
    LINE_RANDOM,
    RANDOM_CASES,
    RANDOM_RATIO,
    WIDE,
    m_of,
    payment,
    x,
)
from ..definitions.market import r
from ..definitions.notions import l, m, n
from ..guarantees import bound_text
from ..line import random_ratio, random_sums
from . import random_algebra
from .common import coupon_assumption, coupon_model, proof_of, ratio_searches
from .variants import expected

_LINE_RANDOM = algorithm_named("line-random")
# The sharper ratio up to r = 1/2, where it has reached the paper's 6.
SHARPER_RATIO = stated.sharper_random_ratio(smaller(r, real(Fraction(1, 2))))


def _overpays_under_discount(instance: Instance) -> Iterator[Witness]:
    prices = exact_optimum(instance, PriceModel("discount")).prices
    for valuation in {customer.valuation for customer in instance.customers}:
        group = instance.with_customers(c for c in instance.customers if c.valuation == valuation)
        if (paid := profit(group, prices, "discount")) > group.total_valuation:
            yield Witness(instance, (f"Those of valuation {valuation} pay {show(paid)}.",), {})


def _differs_under_discount(instance: Instance) -> Iterator[Witness]:
    mean = expected(line_random, instance, "discount")
    if mean != (claimed := expected(line_random, instance)):
        arithmetic = f"With losses counted, E = {show(mean)}. The formula gives {show(claimed)}."
        yield Witness(instance, (arithmetic,), {})


THEOREM = PaperClaim(
    "thm-3.1",
    "Line_Random: 3/r, or 6",
    "On a line, the optimum is at most 3/r times the expected profit of Line_Random if r <= 1/2, "
    "and at most 6 times it otherwise.",
    formula=r"\mathrm{Opt} \leq \max(3/r,\ 6) \cdot \mathrm{E}[\mathrm{Profit}(\sigma)]",
    proof=proof_of(
        stated.THM_3_1,
        random_ratio.theorem_3_1,
        Twin(
            "5.9 in place of 6",
            RANDOM_CASES,
            If(WIDE, 3 / r, Fraction("5.9")),
            Instance.line(1, [(1, 1, 60)]),
        ),
    ),
    depends_on=["claim-3.1", "claim-3.2"],
    checks=[*random_algebra.CHECKS, *ratio_searches(LINE_RANDOM, RANDOM_RATIO)],
    notes=random_algebra.NOTES,
    assumptions=[
        Assumption(
            "l-at-least-2s",
            "The ratio 3/r is claimed only where l >= 2s.",
            solver_search(_LINE_RANDOM, "3/r", Space("line")),
        ),
        Assumption(
            "l-below-2s",
            "The ratio 6 is claimed only where l < 2s.",
            solver_search(_LINE_RANDOM, "6", Space("line")),
        ),
        Assumption(
            "integer-valuations",
            "Valuations are integers, or are scaled until they are.",
            random_algebra.WITH_HALVES,
        ),
        coupon_model(LINE_RANDOM, RANDOM_RATIO),
    ],
)


OPTIMUM_BY_VALUATION = PaperClaim(
    "claim-3.1",
    "Opt^x <= m_x x",
    "Under any prices, the m_x customers of valuation x pay at most m_x x together.",
    formula=r"\mathrm{Opt}^x \leq m_x\, x",
    proof=proof_of(
        stated.CLAIM_3_1,
        random_sums.claim_3_1,
        Twin(
            "x - 1/100 in place of x",
            m_of(x) * x,
            m_of(x) * (x - Fraction(1, 100)),
            Instance.line(1, [(1, 1, 1)]),
            {x: 1},
        ),
    ),
    checks=[grounded(stated.CLAIM_3_1.term, {n: 3, m: 3})],
    assumptions=[
        coupon_assumption(
            every_instance(
                "In the discount model", Space("line", 3, 3, [1, 2]), _overpays_under_discount
            )
        )
    ],
)


PROFIT_BY_VALUATION = PaperClaim(
    "claim-3.2",
    "E[profit] from valuation x",
    "Line_Random earns m_x x(x + 1)(3l - 2x + 2) / (6(l + 1)^2) in expectation from the m_x "
    "customers of valuation x.",
    formula=r"\mathrm{E}[\mathrm{Profit}^x(\sigma)] = m_x \frac{x(x+1)(3\ell-2x+2)}{6(\ell+1)^2}",
    proof=proof_of(
        stated.CLAIM_3_2,
        random_sums.claim_3_2,
        Twin(
            "1/100 more a customer",
            payment(x),
            payment(x) + Fraction(1, 100),
            Instance.line(1, [(1, 1, 2)]),
            {x: 2},
        ),
    ),
    checks=[
        algebra(
            "The sum of k(l - k + 1) for k = 1..x is x(x + 1)(3l - 2x + 2)/6.",
            random_algebra.expectation_sum,
        ),
        grounded(stated.CLAIM_3_2.term, {n: 2, m: 2, l: 2, x: 2}),
    ],
    assumptions=[
        coupon_assumption(
            every_instance(
                "In the discount model", Space("line", 2, 1, range(1, 4)), _differs_under_discount
            )
        )
    ],
)


IMPROVED = PaperClaim(
    "thm-3.1-improved",
    "Line_Random: 6/(r(3 - 2r))",
    "On a line with r <= 1/2, the optimum is at most 6/(r(3 - 2r)) times the expected profit of "
    "Line_Random.",
    formula=r"r \leq 1/2 \ \Rightarrow\ \mathrm{Opt} \leq \frac{6}{r(3-2r)} \cdot "
    r"\mathrm{E}[\mathrm{Profit}(\sigma)]",
    amends="thm-3.1",
    finding="Line_Random has the ratio 6/(r(3 - 2r)) for r <= 1/2, which is below the paper's 3/r "
    "for r < 1/2. It then overtakes Line_Cut's bound near r = 0.2538 instead of 0.3824.",
    proof=proof_of(
        stated.THM_3_1_IMPROVED,
        random_ratio.sharper_line_random,
        Twin("without r <= 1/2", WIDE, True, Instance.line(1, [(1, 1, 16, 30), (1, 1, 12)])),
    ),
    depends_on=["claim-3.1", "claim-3.2"],
    checks=[
        algebra("3/r exceeds it by 3(1 - 2r)/(r(3 - 2r)).", random_algebra.gain),
        algebra("It crosses 4(1 - ln r) between r = 0.2537 and 0.2539.", random_algebra.crossover),
        *ratio_searches(LINE_RANDOM, SHARPER_RATIO),
    ],
    assumptions=[
        Assumption(
            "l-at-least-2s",
            "The ratio is claimed only where r <= 1/2.",
            solver_search(
                _LINE_RANDOM,
                bound_text(stated.sharper_random_ratio(r)),
                Space("line", 2, 4, range(1, 17)),
            ),
        ),
        coupon_model(LINE_RANDOM, SHARPER_RATIO),
    ],
)
