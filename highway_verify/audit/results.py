"""From evidence to verdicts, and from verdicts to an exit code."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from highway_verify.audit.claim import Assumption, Claim, Note, PaperClaim
from highway_verify.audit.evidence import Evidence, Status, Verdict, Witness
from highway_verify.audit.proof import axioms_of
from highway_verify.files.counterexample import Counterexample
from highway_verify.kernel.rules import Theorem
from highway_verify.theories.foundations import FOUNDATIONS

PAPER = "Approximation Algorithms for the Highway Problem under the Coupon Model"
PAPER_VERSION = (
    "Hamane, Itoh and Tomita; the version that ends with Theorem 5.1 on trees. We have not seen "
    "the journal version"
)
Standing: TypeAlias = Literal["pass", "fail", "undecided"]


@dataclass(frozen=True)
class Result:
    """`problems` says where the run left what the claim records, and `standing` how badly."""

    claim: Claim
    verdict: Verdict
    evidence: Sequence[Evidence]
    standing: Standing
    problems: Sequence[str]
    theorem: Theorem | None
    notes: Sequence[tuple[Note, Evidence | None]]
    assumptions: Sequence[tuple[Assumption, Evidence]]
    # If the verdict is conditional: the cited axioms, and the conditional claims that it rests on.
    conditional_on: Sequence[str] = ()

    @property
    def group(self) -> Literal["paper", "amendment", "user"]:
        if not isinstance(self.claim, PaperClaim):
            return "user"
        return "amendment" if self.claim.amends else "paper"

    @property
    def counterexamples(self) -> list[Counterexample | Witness]:
        return [e.counterexample for e in self.evidence if e.counterexample]

    @property
    def finding(self) -> str:
        """The claim's account of itself, if this run bears it out."""
        borne_out = isinstance(self.claim, PaperClaim) and self.standing == "pass"
        return self.claim.finding if isinstance(self.claim, PaperClaim) and borne_out else ""

    @property
    def trusted(self) -> list[tuple[str, str]]:
        """What a proof rests on without proving it: each name with its meaning."""
        if self.theorem is None or self.claim.proof is None:
            return []
        trusted = [("kernel", "the kernel's five rules, and Z3's answer `unsat` at each step")]
        trusted += sorted((a.name, str(a.given["meaning"])) for a in axioms_of(self.theorem))
        if functions := ", ".join(model.function for model in self.claim.proof.models):
            meaning = f"each step of {functions} runs as defined, which is tested and not proved"
            return [*trusted, ("model", meaning)]
        return [*trusted, ("reading", "the formal statement means what the claim says in words")]


@dataclass(frozen=True)
class Report:
    results: Sequence[Result]
    seconds: float

    def exit_code(self, strict: bool = False) -> int:
        standings = {result.standing for result in self.results}
        if "fail" in standings or (strict and any(r.verdict == "refuted" for r in self.results)):
            return 1
        return 3 if "undecided" in standings or not standings else 0


def decide_verdict(
    evidence: Sequence[Evidence], dependencies: Sequence[Verdict]
) -> tuple[Verdict, str | None]:
    """The verdict, and an internal error if the evidence contradicts itself."""

    def statuses(*roles: str) -> set[Status]:
        return {e.status for e in evidence if e.role in roles}

    tied = statuses("tie") <= {"passed"}
    proof = statuses("proof") & {"proved", "conditional"}
    if "refuted" in statuses("search"):
        if proof and tied:
            return "unknown", "INTERNAL ERROR: this claim has both a proof and a counterexample"
        return "refuted", None
    supported = (
        tied and statuses("twin") == {"passed"} and "failed" not in statuses("algebra", "search")
    )
    if proof and supported and set(dependencies) <= {"proved", "conditional"}:
        cites = "conditional" in proof or "conditional" in dependencies
        return "conditional" if cites else "proved", None
    if "failed" in statuses("search"):
        return "unknown", None
    searched = {e.status for e in evidence if e.role == "search" and (tied or not e.on_model)}
    return (
        "bounded" if "bounded" in searched else "tested" if "tested" in searched else "unknown",
        None,
    )


def judge(
    claim: Claim,
    checked: Sequence[tuple[Evidence, Status | None]],
    dependencies: Sequence[Result],
    theorem: Theorem | None = None,
    notes: Sequence[tuple[Note, Evidence | None]] = (),
    assumptions: Sequence[tuple[Assumption, Evidence]] = (),
    guards: Sequence[Evidence] = (),
) -> Result:
    """`checked` pairs each piece of evidence with the status recorded for it, if any."""
    evidence = [found for found, _ in checked]
    verdict, contradiction = decide_verdict(evidence, [d.verdict for d in dependencies])
    everything = [*checked, *((found, None) for _, found in notes if found)]
    everything += [(found, None) for found in guards]
    open_ends = [found.summary for found, _ in everything if found.status == "unknown"]
    open_ends += [f"{d.claim.id} is undecided." for d in dependencies if d.standing == "undecided"]
    faults = [contradiction] if contradiction else []
    for found, expected in everything:
        if found.status == "failed":
            faults.append(found.summary)
        elif found.status != "unknown" and expected not in (None, found.status):
            faults.append(f"This search was expected to end {expected}: {found.summary}")
    faults += [
        f"It rests on {d.claim.id}, which failed." for d in dependencies if d.standing == "fail"
    ]
    if not evidence:
        open_ends.append("Nothing was checked.")
    if verdict != claim.expected:
        explained_by_open_ends = open_ends and verdict != "refuted"
        (open_ends if explained_by_open_ends else faults).insert(
            0, f"The verdict is {verdict}, and {claim.expected} was expected."
        )
    standing: Standing = "fail" if faults else "undecided" if open_ends else "pass"
    return Result(
        claim,
        verdict,
        [*evidence, *guards],
        standing,
        faults + open_ends,
        theorem,
        notes,
        assumptions,
        _causes(theorem, dependencies) if theorem and verdict == "conditional" else (),
    )


def _causes(theorem: Theorem, dependencies: Sequence[Result]) -> list[str]:
    cited = [axiom.name for axiom in axioms_of(theorem) if axiom not in FOUNDATIONS]
    return cited + [
        f"{', '.join(each.conditional_on)} through {each.claim.id}"
        for each in dependencies
        if not set(each.conditional_on) <= set(cited)
    ]
