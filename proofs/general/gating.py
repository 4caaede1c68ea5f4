"""A bound on a function's ratio as a claim of the audit, whose proof is found and not written."""

from functools import cache, partial
from operator import le

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.audit.claim import Claim
from highway_verify.audit.export import export
from highway_verify.audit.proof import Proof
from highway_verify.audit.results import Report
from highway_verify.audit.runner import run_audit
from highway_verify.bounds.bound import Bound, parse_bound
from highway_verify.bounds.expression import MAX_LENGTH
from highway_verify.expectation.interpreter import function_of
from highway_verify.gate.contained import TracedAlgorithm
from highway_verify.gate.planned.attempt import Proved, Unproved
from highway_verify.kernel.errors import ProofError, Undecided
from highway_verify.kernel.rules import Theorem
from highway_verify.steps.plan import Plan

from ..definitions.bounds import BoundTerm
from ..definitions.plans import Meaning
from ..definitions.traced import Traced
from ..guarantees import bound_text
from ..tie.comparing import model_of
from .ratios import has_ratio, ratios_of
from .twins import twin_of

# Pairs s, l at which two ratios are compared, only to leave a needless one out of the text.
_PROBES = [(s, s * times // 4) for s in (4, 400) for times in (4, 5, 8, 12, 16, 40, 400, 10**40)]


def prove_plan(name: str, plan: Plan, bound: Bound) -> Proved | Unproved:
    """For a function that runs elsewhere, and has been seen there to follow its plan."""
    steps = TracedAlgorithm(name, plan.topology, function_of(plan), traced=plan)
    report = prove_bound(steps, bound)
    if isinstance(report, Unproved):
        return report
    (result,) = report.results
    evidence = [(str(each.role), each.summary) for each in result.evidence if each.role != "tie"]
    return Proved(result.claim.statement, evidence, partial(export, report))


def prove_bound(algorithm: Algorithm, bound: Bound) -> Report | Unproved:
    """A report whose one claim is `proved`, or why there is none. It needs the plan."""
    meaning = Meaning(algorithm.plan)
    best = best_bound(meaning)
    if best is None:
        return Unproved(_without_theorem(algorithm, meaning), None)
    try:
        shown = _theorem(meaning, bound.text) is not None
    except ProofError:
        shown = False
    claim = claim_of("ratio", algorithm, bound if shown else parse_bound(best), meaning)
    report = run_audit([claim], {claim.id: claim})
    (result,) = report.results
    if result.verdict != "proved":
        faults = (each.summary for each in result.evidence if each.status in ("failed", "unknown"))
        return Unproved(" ".join(faults), None)
    return report if shown else Unproved(_not_shown(bound, best), best)


def best_bound(meaning: Meaning) -> str | None:
    """The least of the ratios that the theorems give the plan, as text."""
    texts = [bound_text(part.ratio.ratio) for part in ratios_of(meaning)[0]]
    values = {text: [parse_bound(text).enclosure(*at, 1).high for at in _PROBES] for text in texts}
    for text in reversed(list(values)):
        if any(other != text and all(map(le, values[other], values[text])) for other in values):
            del values[text]
    kept = list(values)
    while len(", ".join(kept)) + len("min()") > MAX_LENGTH:
        kept.pop()
    return f"min({', '.join(kept)})" if len(kept) > 1 else next(iter(kept), None)


def claim_of(
    name: str, algorithm: Algorithm, bound: Bound, meaning: Meaning | None = None
) -> Claim:
    """Nothing is proved until the claim is audited."""
    meaning = meaning or Meaning(algorithm.plan)
    terms, traced = (
        BoundTerm(bound.tree),
        Traced(algorithm.name, algorithm.function, algorithm.topology, meaning),
    )

    def theorem() -> Theorem:
        if found := _theorem(meaning, bound.text):
            return found
        best = best_bound(meaning)
        reason = _not_shown(bound, best) if best else _without_theorem(algorithm, meaning)
        raise Undecided(reason.removesuffix("."))

    # `assumes` scales valuations to whole numbers, which changes s and l and leaves r as it is.
    whole = " whole" * bool(bound.tree.variables() & {"s", "l"})
    market = f" with{whole} valuations" if whole else ""
    market = f" with a single{whole} valuation" if meaning.plan.single_valuation else market
    return Claim(
        name,
        f"{algorithm.name}: {bound.text}",
        f"On every {algorithm.topology}{market}, the optimum is at most {bound.text} times the "
        f"expected profit of {algorithm.name}.",
        proof=Proof(
            terms.holds_for(meaning), theorem, twin_of(meaning, terms), about=[model_of(traced)]
        ),
    )


@cache
def _theorem(meaning: Meaning, bound: str) -> Theorem | None:
    return has_ratio(meaning, BoundTerm(parse_bound(bound).tree))


def _not_shown(bound: Bound, best: str) -> str:
    return (
        f"The general theorems give the ratio {best}, and {bound.text} could not be shown to be "
        "at least that for all 1 <= s <= l."
    )


def _without_theorem(algorithm: Algorithm, meaning: Meaning) -> str:
    return f"No general theorem covers {algorithm.name}: {ratios_of(meaning)[1][0]}."
