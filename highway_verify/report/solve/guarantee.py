"""Which guarantee covers a run of an algorithm, and what it comes to on the instance."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.bounds.bound import parse_bound
from highway_verify.expectation.run import Run
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.proofs.definitions.statements import FALSE_STATEMENTS, STATEMENTS
from highway_verify.proofs.guarantees import guarantee, stated_bound
from highway_verify.steps.sums import best_top_for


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
    if run.sdp and not run.sdp.certified:
        return "the theorems need a cut of ratio 0.859, and this one is not certified to reach it"
    algorithm = _with_certified_cut(run.algorithm) if run.sdp else run.algorithm
    valuations = {c.valuation for c in instance.reduced().customers if c.valuation > 0}
    if algorithm.claim in FALSE_STATEMENTS:
        return (
            f"{algorithm.claim} is refuted under this reading. It holds under --reading "
            "as-on-line, and cycle-cut is a repair"
        )
    top = best_top_for(min(valuations, default=1), max(valuations, default=1))
    if (stated := guarantee(algorithm, top)) is None:
        return f"no claim of the audit gives {algorithm.name} a ratio"
    if model != COUPON:
        return "the bounds are for the coupon model only"
    if not valuations:
        return "no customer values a bundle above its cost"
    if run.valuation is not None and valuations != {run.valuation}:
        return "the bound assumes a single valuation, and the real customers have others"
    s, l = min(valuations), max(valuations)
    _, value = parse_bound(stated).enclosure(s, l, instance.items)
    caveat = None if guarantee(algorithm) else f"it chose q = {top + 1} levels"
    return Guarantee(stated, value, exact(Fraction(s) / l), algorithm.claim, caveat)


def _with_certified_cut(algorithm: Algorithm) -> Algorithm:
    """The algorithm as `--cut sdp` runs it, citing the claim that is about that plan, if any is."""
    from highway_verify.steps.certified_cut.cut import CertifiedCut

    if not algorithm.claim:
        return algorithm
    function: Any = algorithm.function
    certified = replace(algorithm, function=partial(function, cut=CertifiedCut()))
    claims = (claim for claim, stated in STATEMENTS.items() if stated_bound(stated, certified))
    return replace(certified, claim=next(claims, ""))
