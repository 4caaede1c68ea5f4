"""An audit as JSON, and as JUnit cases."""

from typing import Any

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.evidence import Evidence
from highway_verify.audit.results import PAPER, PAPER_VERSION, Report, Result
from highway_verify.audit.versions import versions
from highway_verify.report.junit import JUnitCase
from highway_verify.search.outcome import ratio_to_json


def audit_to_json(report: Report) -> dict[str, Any]:
    return {
        "paper": f"{PAPER} ({PAPER_VERSION})",
        "versions": versions(),
        "claims": [_claim(result) for result in report.results],
    }


def evidence_to_json(evidence: Evidence) -> dict[str, Any]:
    return {
        "method": evidence.method,
        "role": evidence.role,
        "status": evidence.status,
        "summary": evidence.summary,
        **ratio_to_json("worst_ratio", evidence.worst_ratio),
        "counterexample": evidence.counterexample and evidence.counterexample.to_json(),
    }


def _claim(result: Result) -> dict[str, Any]:
    claim, counterexamples = result.claim, result.counterexamples
    return {
        "id": claim.id,
        "group": result.group,
        "statement": claim.statement,
        "verdict": result.verdict,
        "expected": claim.expected,
        "problems": list(result.problems),
        "depends_on": list(claim.depends_on),
        "conditional_on": list(result.conditional_on),
        "repair": claim.repair if isinstance(claim, PaperClaim) else None,
        "evidence": [evidence_to_json(evidence) for evidence in result.evidence],
        "counterexample": counterexamples[0].to_json() if counterexamples else None,
        "trusted": [{"name": name, "meaning": meaning} for name, meaning in result.trusted],
        "notes": [
            {"text": note.text, "evidence": evidence and evidence_to_json(evidence)}
            for note, evidence in result.notes
        ],
    }


def junit_cases(report: Report, strict: bool) -> list[JUnitCase]:
    def case(result: Result) -> JUnitCase:
        lines = [result.claim.statement, f"Verdict: {result.verdict}"]
        details = "\n".join(lines + [evidence.summary for evidence in result.evidence])
        if strict and result.verdict == "refuted":
            return JUnitCase(result.claim.id, "fail", "The claim is refuted.", details)
        return JUnitCase(result.claim.id, result.standing, " ".join(result.problems), details)

    return [case(result) for result in report.results]
