"""What a run says about the paper, sorted for the top of the page."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.evidence import Verdict
from highway_verify.audit.results import Result
from highway_verify.proofs.index import built_in
from highway_verify.report.audit.table import caveats, fair_count

_KINDS = {"thm": "Theorem", "claim": "Claim", "rem": "Remark"}


@dataclass(frozen=True)
class Findings:
    """`tally` counts the verdicts on the paper's statements, of which there are `numbered`."""

    numbered: int
    tally: Counter[Verdict]
    fair_count: str
    refuted: list[Result]
    caveats: list[Result]
    all_repaired: bool
    repairs: list[Result]
    sharper: list[Result]
    noted: list[Result]


def findings(results: Mapping[str, Result]) -> Findings:
    claims = [claim for claim in built_in().values() if isinstance(claim, PaperClaim)]
    repair_of = {claim.id: claim.repair for claim in claims}
    paper = [r for r in results.values() if r.group == "paper"]
    refuted = [r for r in paper if r.verdict == "refuted"]
    amendments = [r for r in results.values() if r.group == "amendment" and r.finding]
    repairs = [r for r in amendments if r.claim.id in repair_of.values()]
    proved = {r.claim.id for r in repairs if r.verdict == "proved"}
    return Findings(
        sum(not claim.amends for claim in claims),
        Counter(r.verdict for r in paper),
        fair_count(paper),
        refuted,
        caveats(paper),
        all(r.finding and repair_of.get(r.claim.id) in proved for r in refuted),
        repairs,
        [r for r in amendments if r.claim.id not in repair_of.values()],
        [r for r in paper if r.notes and r.verdict != "refuted" and r.standing == "pass"],
    )


def name_in_words(claim_id: str) -> str:
    """thm-4.1-repaired is "Theorem 4.1, repaired". A user's claim keeps its id."""
    if claim_id not in built_in():
        return claim_id
    kind, number, *change = claim_id.split("-")
    return ", ".join([f"{_KINDS[kind]}\N{NO-BREAK SPACE}{number}", *change])
