"""What `--prove` shows, and the prover that it uses."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from highway_verify.bounds.bound import Bound
from highway_verify.gate.planned.attempt import Proved, Unproved
from highway_verify.gate.result import GateResult
from highway_verify.report.gate.replay import short_path
from highway_verify.steps.plan import Plan


def prover(name: str, plan: Plan, bound: Bound) -> Proved | Unproved:
    """The proofs take a second to import, which most gates are spared."""
    from highway_verify.proofs.general.gating import prove_plan

    return prove_plan(name, plan, bound)


def proof_lines(result: GateResult) -> Iterator[str]:
    proof, gate = result.proof, result.gate
    if isinstance(proof, Proved):
        yield proof.statement
        yield from (f"- {summary}" for _, summary in proof.evidence)
        yield (
            "The proof is about the function's steps. On small and large instances it set the "
            "prices that they mean, which is a test and not a proof."
        )
    elif isinstance(proof, Unproved) and result.verdict != "refuted":
        yield proof.reason
        if proof.best:
            yield f"\nThe best bound that was proved:\n  {proof.best}\n"
        limited = gate.items or gate.customers or gate.max_count or gate.valuations is not None
        yield f"No instance{' within the limits' * bool(limited)} was found that breaks the bound."
        if limited:
            yield "A proof must cover every size and valuation, whatever limits the options set."
    if result.exported:
        yield f"Exported to {short_path(result.exported, Path.cwd())}, for `highway-verify check`."
    elif gate.export and result.verdict != "proved":
        yield "Nothing was exported, since there is no proof."


def proof_to_json(result: GateResult) -> dict[str, Any] | None:
    if not result.gate.prove:
        return None
    proved = result.proof if isinstance(result.proof, Proved) else None
    unproved = result.proof if isinstance(result.proof, Unproved) else None
    ended = "The bound is refuted." if result.verdict == "refuted" else "The gate was interrupted."
    return {
        "proved": bool(proved),
        "statement": proved and proved.statement,
        "evidence": [{"role": r, "summary": s} for r, s in (proved.evidence if proved else ())],
        "reason": None if proved else unproved.reason if unproved else ended,
        "best_bound": result.gate.bound if proved else unproved and unproved.best,
        "exported": result.exported and short_path(result.exported, Path.cwd()),
    }
