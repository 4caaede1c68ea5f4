"""Runs the checks of some claims, side by side, and judges each claim."""

import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from highway_verify.audit.claim import Check, Claim, PaperClaim, tie_checks
from highway_verify.audit.evidence import Evidence
from highway_verify.audit.proof import attempt
from highway_verify.audit.registry import with_dependencies
from highway_verify.audit.results import Report, Result, judge
from highway_verify.kernel.rules import Theorem
from highway_verify.workers import Progress, all_cores, can_fork, helped

_MOST_PROCESSES = 4
_LONGEST_FIRST = ("hypothesis", "exhaustive", "sympy", "z3")


def run_audit(
    wanted: Sequence[Claim],
    known: Mapping[str, Claim],
    progress: Progress = lambda *_: None,
    drop_assumptions: bool = False,
    built_in: Callable[[], Mapping[str, Claim]] = dict,
) -> Report:
    """With `drop_assumptions`, also search each wanted claim without each of its hypotheses.

    `built_in` gives the claims that a worker process can find for itself.
    """
    started = time.monotonic()
    claims = with_dependencies(wanted, known)
    dropping = {claim.id for claim in wanted if drop_assumptions}
    # Claims about the same function share its ties, which run once.
    work = {
        check.run: (claim, position)
        for claim in claims
        for position, check in enumerate(_all_checks(claim, claim.id in dropping))
    }
    provable = [claim for claim in claims if claim.proof]
    found: dict[object, Evidence] = {}
    proofs: dict[str, tuple[Theorem | None, list[Evidence]]] = {}

    def advance() -> None:
        progress(len(found) + len(proofs), len(work) + len(provable))

    # Theorems cannot leave the process that made them, and a user's checks stay in it too.
    ours = all(built_in().get(claim.id) is claim for claim in claims)
    pays = can_fork() or len(claims) > 2
    helpers = min(all_cores(), _MOST_PROCESSES, len(work) + 1) - 1 if ours and pays else 0
    runs = sorted(work, key=lambda run: _haste(*work[run]))
    tasks = [
        partial(_run_built_in, built_in, claim.id, k) if helpers else partial(_run, claim, k)
        for claim, k in map(work.__getitem__, runs)
    ]
    with helped(tasks, helpers) as finished:
        for claim in provable:
            proofs[claim.id] = _attempt(claim)
            advance()
        for position, evidence in finished:
            found[runs[position]] = evidence
            advance()

    results: dict[str, Result] = {}
    for claim in claims:
        dependencies = [results[name] for name in claim.depends_on]
        results[claim.id] = _result(claim, *proofs.get(claim.id, (None, [])), found, dependencies)
    return Report([results[claim.id] for claim in wanted], time.monotonic() - started)


def _haste(claim: Claim, position: int) -> tuple[bool, int]:
    """Long kinds of check go first, so that no process is left working alone at the end."""
    check = _all_checks(claim)[position]
    return position < len(_all_checks(claim, False)), _LONGEST_FIRST.index(check.method)


def _own_checks(claim: Claim) -> list[Check]:
    return [*tie_checks(claim.proof.models if claim.proof else ()), *claim.checks]


def _all_checks(claim: Claim, drop_assumptions: bool = True) -> list[Check]:
    if not isinstance(claim, PaperClaim):
        return _own_checks(claim)
    notes = [note.check for note in claim.notes if note.check]
    dropped = [assumption.without for assumption in claim.assumptions if drop_assumptions]
    return [*_own_checks(claim), *claim.guards, *notes, *dropped]


def _result(
    claim: Claim,
    theorem: Theorem | None,
    proof_evidence: list[Evidence],
    found: Mapping[object, Evidence],
    dependencies: list[Result],
) -> Result:
    own = [(found[check.run], check.expected) for check in _own_checks(claim)]
    checked = [*((evidence, None) for evidence in proof_evidence), *own]
    if not isinstance(claim, PaperClaim):
        return judge(claim, checked, dependencies, theorem)
    notes = [(note, found[note.check.run] if note.check else None) for note in claim.notes]
    dropped = [(a, found[a.without.run]) for a in claim.assumptions if a.without.run in found]
    guards = [found[guard.run] for guard in claim.guards]
    return judge(claim, checked, dependencies, theorem, notes, dropped, guards)


def _run_built_in(
    built_in: Callable[[], Mapping[str, Claim]], claim_id: str, position: int
) -> Evidence:
    return _run(built_in()[claim_id], position)


def _run(claim: Claim, position: int) -> Evidence:
    return run_check(_all_checks(claim)[position])


def run_check(check: Check) -> Evidence:
    """A check that breaks, say on an edited algorithm, has failed; the others go on."""
    try:
        return check.run()
    except Exception as error:
        return Evidence(check.method, check.role, "failed", _broke(error))


def _attempt(claim: Claim) -> tuple[Theorem | None, list[Evidence]]:
    assert claim.proof
    try:
        return attempt(claim.proof)
    except (Exception, SystemExit) as error:
        return None, [Evidence("z3", "proof", "failed", _broke(error))]


def _broke(error: BaseException) -> str:
    return f"The check could not run: {type(error).__name__}: {error}"
