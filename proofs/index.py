"""Every built-in claim: the paper's in its own order, then the repairs and sharper results."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.audit.claim import Check, Claim
from highway_verify.audit.evidence import Evidence
from highway_verify.audit.proof import OUR_AXIOMS
from highway_verify.audit.registry import select
from highway_verify.audit.results import Report
from highway_verify.audit.runner import run_audit
from highway_verify.workers import Progress

from .claims import (
    cycle_cut,
    levels,
    line_combined,
    line_cut,
    line_random,
    outside_h,
    printed_cycle,
    single_valuation,
    tightness,
    trees,
    without_citation,
)
from .definitions.cuts import CITED
from .definitions.statements import STATEMENTS
from .guarantees import cites_rightly

OUR_AXIOMS[CITED.name] = CITED

CLAIMS = [
    *(line_random.THEOREM, line_random.OPTIMUM_BY_VALUATION, line_random.PROFIT_BY_VALUATION),
    *(line_cut.THEOREM, line_cut.QUARTER, line_cut.LAYERS, line_cut.DERANDOMIZED),
    line_combined.THEOREM,
    *(
        printed_cycle.THEOREM,
        printed_cycle.QUARTER,
        printed_cycle.LAYERS,
        printed_cycle.DERANDOMIZED,
    ),
    *(single_valuation.THEOREM, outside_h.SIGMA, outside_h.TAU_OUT, outside_h.BESIDE_H),
    *(single_valuation.TAU, trees.THEOREM, cycle_cut.REPAIRED, levels.AS_ON_LINE, trees.REPAIRED),
    *(line_random.IMPROVED, line_cut.IMPROVED, levels.LEVELS),
    *(single_valuation.IMPROVED, *without_citation.CLAIMS, trees.IMPROVED),
    *(tightness.RANDOM, tightness.CUT),
]


@cache
def built_in() -> dict[str, Claim]:
    """By id. A catalogue line that cites a wrong claim fails the claims that it bears on."""
    claims = {claim.id: claim for claim in CLAIMS}
    for algorithm in ALGORITHMS.values():
        if not cites_rightly(algorithm):
            fault = f"The catalogue cites {algorithm.claim}, which gives {algorithm.name} no ratio."
            guard = Check(
                "exhaustive", "tie", partial(Evidence, "exhaustive", "tie", "failed", fault)
            )
            about = (
                k for k, s in STATEMENTS.items() if algorithm.name in (a.name for a in s.about)
            )
            for name in claims.keys() & {algorithm.claim, *about} or {CLAIMS[0].id}:
                claims[name] = replace(claims[name], guards=[*claims[name].guards, guard])
    return dict(claims)


def audit_claims(
    targets: Sequence[str], progress: Progress = lambda *_: None, drop_assumptions: bool = False
) -> Report:
    """Audit the claims that ids and files name, or else all the built-in ones."""
    return run_audit(*select(targets, built_in()), progress, drop_assumptions, built_in)
