"""Claim 3.3: a random cut holds a quarter of all valuations."""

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
from highway_verify.spaces.space import Space
from highway_verify.theories.proving import prove
from highway_verify.theories.syntax import Implies

from . import variants
from .lemmas.coins import Coins
from .lemmas.cuts import quarter_is_cut
from .lemmas.market import TOTAL_VALUATION, better, first, last, m, n, nobody_overpays, on_line
from .models.line_cut import EXPECTED_VALUE, FAIR, MODEL, OPT, SETTING, cut_value, in_k
from .standard_checks import independence

STATEMENT = Implies(SETTING, (4 * EXPECTED_VALUE == TOTAL_VALUATION) & (OPT <= TOTAL_VALUATION))


def a_quarter_is_cut(coins: Coins) -> Theorem:
    return quarter_is_cut(
        "each arc is cut with chance 1/4",
        SETTING,
        coins.space,
        lambda point: in_k(coins.sides(point)),
        lambda j, _: [coins.pair(first(j) - 1, False, last(j), True)],
        exactly=True,
    )


@cache
def claim_3_3() -> Theorem:
    by = [a_quarter_is_cut(FAIR), nobody_overpays().at(charge=on_line(better))]
    return prove("claim-3.3", STATEMENT, by)


def _dependent_marks_differ(instance: Instance) -> Iterator[Witness]:
    splits = [variants.alternating_sides(instance.items + 1, seed) for seed in (0, 1)]
    mean = Fraction(sum(cut_value(instance, sides) for sides in splits), 2)
    if 4 * mean < instance.total_valuation:
        arithmetic = (
            f"The sides are {splits[0]} or {splits[1]}, each with chance 1/2, so every node is "
            "fair.",
            f"E[Val(K)] = {show(mean)}, and the valuations add up to {instance.total_valuation}.",
        )
        yield Witness(instance, arithmetic, {})


CLAIM = PaperClaim(
    "claim-3.3",
    "E[Val(K)] is a quarter",
    "In Line_Cut, the expected value of the cut K is a quarter of the sum of all valuations, and "
    "so at least a quarter of the optimum.",
    formula=r"\mathrm{E}[\mathrm{Val}(K)] = \frac{1}{4} \sum_j w_j \geq \frac{1}{4} \mathrm{Opt}",
    proof=Proof(
        STATEMENT,
        claim_3_3,
        Twin(
            "1/3.99 in place of 1/4",
            4 * EXPECTED_VALUE,
            Fraction("3.99") * EXPECTED_VALUE,
            Instance.line(1, [(1, 1, 1)]),
        ),
        model=MODEL,
    ),
    checks=[grounded(STATEMENT, {n: 3, m: 2})],
    assumptions=[
        independence(
            every_instance(
                "With alternating marks", Space("line", 3, 2, [1, 2]), _dependent_marks_differ
            )
        )
    ],
)
