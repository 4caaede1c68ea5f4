"""Claim 3.1: customers of valuation x give the optimum at most x each."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import every_instance
from highway_verify.kernel.rules import Theorem
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import PriceModel
from highway_verify.model.pricing import profit as real_profit
from highway_verify.optimum.solve import exact_optimum
from highway_verify.spaces.space import Space
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import Implies, between, indicator
from highway_verify.theories.tactics import linearity, termwise

from .lemmas.market import Pay, l, m, n, s, w
from .lemmas.payments import x
from .models.line_random import MODEL, OPT_X, SETTING, m_of
from .standard_checks import coupon_assumption

STATEMENT = Implies(SETTING & between(s, x, l), OPT_X <= m_of(x) * x)


@cache
def claim_3_1() -> Theorem:
    given, each = SETTING & between(s, x, l), Sum(lambda j: x * indicator(w(j) == x), m)
    by: Facts = [
        termwise("nobody pays more than x", given, OPT_X <= each, unfold=[Pay]),
        linearity(each),
    ]
    return prove("claim-3.1", STATEMENT, by)


def _overpays_under_discount(instance: Instance) -> Iterator[Witness]:
    prices = exact_optimum(instance, PriceModel("discount")).prices
    for valuation in {customer.valuation for customer in instance.customers}:
        group = instance.with_customers(c for c in instance.customers if c.valuation == valuation)
        if (paid := real_profit(group, prices, "discount")) > group.total_valuation:
            yield Witness(instance, (f"Those of valuation {valuation} pay {show(paid)}.",), {})


CLAIM = PaperClaim(
    "claim-3.1",
    "Opt^x <= m_x x",
    "Under any prices, the m_x customers of valuation x pay at most m_x x together.",
    formula=r"\mathrm{Opt}^x \leq m_x\, x",
    proof=Proof(
        STATEMENT,
        claim_3_1,
        Twin(
            "x - 1/100 in place of x",
            m_of(x) * x,
            m_of(x) * (x - Fraction(1, 100)),
            Instance.line(1, [(1, 1, 1)]),
        ),
        model=MODEL,
    ),
    checks=[grounded(STATEMENT, {n: 3, m: 3})],
    assumptions=[
        coupon_assumption(
            every_instance(
                "In the discount model", Space("line", 3, 3, [1, 2]), _overpays_under_discount
            )
        )
    ],
)
