"""A sharper ratio for Line_Cut, against the sum of all valuations."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial

from highway_verify.algorithms.line_cut import line_cut
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import every_instance
from highway_verify.chance.exact import expectation
from highway_verify.kernel.rules import Theorem
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import profit as real_profit
from highway_verify.spaces.space import Space
from highway_verify.theories.proving import prove
from highway_verify.theories.syntax import Implies

from .lemmas.cuts import HARMONIC_FACTOR, within_harmonic_ratio
from .lemmas.market import l, m, n, s
from .models.line_cut import EXPECTED, MODEL, SETTING
from .standard_checks import coupon_assumption
from .thm_3_2 import against_all_valuations

STATEMENT = Implies(SETTING, within_harmonic_ratio(EXPECTED))


@cache
def sharper_line_cut() -> Theorem:
    return prove("thm-3.2-improved", STATEMENT, [against_all_valuations()])


def _falls_short(model: str, instance: Instance) -> Iterator[Witness]:
    s, l = map(int, instance.valuation_range)
    ratio = 4 * (1 + sum(Fraction(1, k) for k in range(s + 1, l + 1)))
    mean = expectation(lambda rng: real_profit(instance, line_cut(instance, rng), model))
    if instance.total_valuation > ratio * mean:
        arithmetic = (
            f"The valuations add up to {instance.total_valuation}, more than {show(ratio)} times "
            f"E = {show(mean)}."
        )
        yield Witness(instance, (arithmetic,), {})


_SPACE = Space("line", 2, 3, range(1, 4))
CLAIM = PaperClaim(
    "thm-3.2-improved",
    "Line_Cut: 4(1 + H_l - H_s)",
    "On a line, the sum of all valuations is at most 4(1 + H_l - H_s) times the expected profit "
    "of Line_Cut, where H_k is the k-th harmonic number.",
    formula=r"\sum_j w_j \leq 4(1 + H_\ell - H_s) \cdot \mathrm{E}[\mathrm{Profit}(\tau)]",
    amends="thm-3.2",
    finding="Line_Cut has the ratio 4(1 + H_l - H_s), which is at most 4(1 - ln r), and has it "
    "against the sum of all valuations.",
    proof=Proof(
        STATEMENT,
        sharper_line_cut,
        Twin(
            "3.99 in place of 4",
            4 * HARMONIC_FACTOR,
            Fraction("3.99") * HARMONIC_FACTOR,
            Instance.line(1, [(1, 1, 1), (1, 1, 2)]),
        ),
        model=MODEL,
    ),
    depends_on=["claim-3.3", "claim-3.4"],
    checks=[
        grounded(STATEMENT, {n: 2, m: 2, s: 2, l: 2}),
        every_instance("line-cut against all valuations", _SPACE, partial(_falls_short, "coupon")),
    ],
    assumptions=[
        coupon_assumption(
            every_instance("In the discount model", _SPACE, partial(_falls_short, "discount"))
        )
    ],
)
