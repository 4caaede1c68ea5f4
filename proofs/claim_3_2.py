"""Claim 3.2: the expected profit of Line_Random from the customers of valuation x."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

import sympy

from highway_verify.algorithms.line_random import line_random
from highway_verify.audit.algebra import Answer, algebra, same
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import every_instance
from highway_verify.chance.exact import expectation
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import profit as real_profit
from highway_verify.spaces.space import Space
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import Implies, between, indicator
from highway_verify.theories.tactics import exchanged, linearity, termwise

from .lemmas.market import Pay, first, l, last, line_bundle, m, n, s, w
from .lemmas.payments import straight_payment, x
from .models.binding import expected
from .models.line_random import EXPECTED_FROM_X, FORMULA_FOR_X, MODEL, SETTING, SUMS, payment
from .standard_checks import coupon_assumption

STATEMENT = Implies(SETTING & between(s, x, l), EXPECTED_FROM_X == FORMULA_FOR_X)


@cache
def claim_3_2() -> Theorem:
    given = SETTING & between(s, x, l)
    by_customer = exchanged(EXPECTED_FROM_X).statement.args[1]
    each = Sum(lambda j: payment(x) * indicator(w(j) == x), m)

    def one_customer(j: Term, here: Term) -> Facts:
        paid = straight_payment().at(q=l + 1, draws=n + 1, u1=first(j) - 1, u2=last(j))
        if_x = SUMS.space.expect(
            lambda p: indicator(w(j) == x) * Pay(SUMS(p, last(j)) - SUMS(p, first(j) - 1), x)
        )
        priced = termwise(
            "a bundle costs the difference of two draws",
            here,
            by_customer.args[0](j) == if_x,
            lambda p, _: line_bundle(lambda u: SUMS(p, u), j),
        )
        return [priced, linearity(if_x), paid]

    by: Facts = [
        exchanged(EXPECTED_FROM_X),
        termwise("each customer's expected payment", given, by_customer == each, one_customer),
        linearity(each),
    ]
    return prove("claim-3.2", STATEMENT, by)


def _expectation_sum() -> Iterator[Answer]:
    k, x, l = sympy.symbols("k x l", integer=True, positive=True)
    yield same(sympy.summation(k * (l - k + 1), (k, 1, x)), x * (x + 1) * (3 * l - 2 * x + 2) / 6)


def _differs_under_discount(instance: Instance) -> Iterator[Witness]:
    mean = expectation(lambda rng: real_profit(instance, line_random(instance, rng), "discount"))
    if mean != (claimed := expected(line_random, instance)):
        arithmetic = f"With losses counted, E = {show(mean)}. The formula gives {show(claimed)}."
        yield Witness(instance, (arithmetic,), {})


CLAIM = PaperClaim(
    "claim-3.2",
    "E[profit] from valuation x",
    "Line_Random earns m_x x(x + 1)(3l - 2x + 2) / (6(l + 1)^2) in expectation from the m_x "
    "customers of valuation x.",
    formula=r"\mathrm{E}[\mathrm{Profit}^x(\sigma)] = m_x \frac{x(x+1)(3\ell-2x+2)}{6(\ell+1)^2}",
    proof=Proof(
        STATEMENT,
        claim_3_2,
        Twin(
            "1/100 more a customer",
            payment(x),
            payment(x) + Fraction(1, 100),
            Instance.line(1, [(1, 1, 2)]),
        ),
        model=MODEL,
    ),
    checks=[
        algebra(
            "The sum of k(l - k + 1) for k = 1..x is x(x + 1)(3l - 2x + 2)/6.", _expectation_sum
        ),
        grounded(STATEMENT, {n: 2, m: 1, l: 2, x: 2}),
    ],
    assumptions=[
        coupon_assumption(
            every_instance(
                "In the discount model", Space("line", 2, 1, range(1, 4)), _differs_under_discount
            )
        )
    ],
)
