"""Which guarantee covers a run of an algorithm, and what it comes to on the instance."""

from dataclasses import dataclass
from fractions import Fraction

from highway_verify.bounds.bound import parse_bound
from highway_verify.expectation.run import Run
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.proofs.definitions.statements import FALSE_STATEMENTS
from highway_verify.proofs.guarantees import guarantee
from highway_verify.steps.sums import best_top_for

# Opt <= 2 maxdicut, so a cut of ratio rho gives a = 2/rho on a line and 1 + 2a/3 on a cycle.
_WITH_SDP = {"line": "2/0.857", "cycle": "1 + 4/(3*0.857)"}
_SDP_CAVEAT = (
    "the rounding's ratio 0.857 is found numerically, and holds when the SDP is solved in full"
)


@dataclass(frozen=True)
class Guarantee:
    """Opt <= `bound` * E[profit], and the bound is at most `value` at this `r`."""

    bound: str
    value: Fraction
    r: Number
    claim: str
    caveat: str | None


def guarantee_of(run: Run, instance: Instance, model: PriceModel) -> Guarantee | str:
    """The guarantee, or the reason why there is none."""
    algorithm = run.algorithm
    valuations = {c.valuation for c in instance.reduced().customers if c.valuation > 0}
    if algorithm.claim in FALSE_STATEMENTS:
        return f"{algorithm.claim} is refuted under this reading; cycle-cut is the repair"
    top = best_top_for(min(valuations, default=1), max(valuations, default=1))
    if (stated := guarantee(algorithm, top)) is None:
        return f"no claim of the audit gives {algorithm.name} a ratio"
    if model != COUPON:
        return "the bounds are for the coupon model only"
    if not valuations:
        return "no customer values a bundle above its cost"
    if run.valuation is not None and valuations != {run.valuation}:
        return "the bound assumes a single valuation, and the real customers have others"
    bound = _WITH_SDP[algorithm.topology] if run.sdp else stated
    s, l = min(valuations), max(valuations)
    _, value = parse_bound(bound).enclosure(s, l, instance.items)
    caveat = _SDP_CAVEAT if run.sdp else None
    if guarantee(algorithm) is None:
        caveat = f"it chose q = {top + 1} levels"
    return Guarantee(bound, value, exact(Fraction(s) / l), algorithm.claim, caveat)
