"""Claim 4.3: pricing h alone earns all that those who want it can pay."""

from collections.abc import Iterator
from functools import cache

from highway_verify.audit.claim import Note, PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import every_instance
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import profit as real_profit
from highway_verify.spaces.space import Space
from highway_verify.steps import price_last_item
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import If, Implies, indicator
from highway_verify.theories.tactics import linearity, termwise

from .lemmas.market import Pay, cycle_bundle, m, n
from .lemmas.max_dicut import v
from .models.binding import best_prices
from .models.cycle_single_val import INSIDE, OPT_IN, SETTING, SIGMA, profit, wants_h
from .models.cycle_single_val_tie import MODEL, split_by_h
from .standard_checks import single_valuation

BEATS_OPTIMUM = OPT_IN <= profit(SIGMA)
STATEMENT = Implies(SETTING, (profit(SIGMA) == v * INSIDE) & BEATS_OPTIMUM)


@cache
def claim_4_3() -> Theorem:
    each = Sum(lambda j: v * indicator(wants_h(j)), m)

    def price(j: Term, _: Term) -> Facts:
        return cycle_bundle(lambda item: If(item == n, v, 0), j)

    by: Facts = [
        termwise(
            "under sigma, those who want h pay v", SETTING, profit(SIGMA) == each, price, [Pay]
        ),
        termwise("nobody pays more than v", SETTING, OPT_IN <= each, unfold=[Pay]),
        linearity(each),
    ]
    return prove("claim-4.3", STATEMENT, by)


def _falls_short(instance: Instance) -> Iterator[Witness]:
    earned = real_profit(instance, price_last_item(instance, 1))
    if earned < (best := real_profit(split_by_h(instance)[0], best_prices(instance))):
        arithmetic = f"Pricing h at the least valuation earns {earned}, and Opt_in is {show(best)}."
        yield Witness(instance, (arithmetic,), {})


CLAIM = PaperClaim(
    "claim-4.3",
    "the profit of sigma",
    "In Cyc_Single_Val, sigma earns the valuation from everybody who wants item h, which is at "
    "least their part of the optimum.",
    formula=r"\mathrm{Profit}(\sigma) = |E_{\mathrm{in}}| \geq \mathrm{Opt}^{\mathrm{in}}",
    proof=Proof(
        STATEMENT,
        claim_4_3,
        Twin(
            "more than Opt_in",
            BEATS_OPTIMUM,
            OPT_IN < profit(SIGMA),
            Instance.cycle(2, [(2, 2, 1)]),
        ),
        model=MODEL,
    ),
    checks=[grounded(STATEMENT, {n: 3, m: 3})],
    notes=[Note("Step 4 of Figure 4 assigns x to 1. It is read as giving item h the price 1.")],
    assumptions=[
        single_valuation(
            every_instance(
                "With several valuations", Space("cycle", 3, 2, range(1, 4)), _falls_short
            )
        )
    ],
)
