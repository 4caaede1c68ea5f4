"""From an audit's results to a Coq project: which claims get a theorem, and under what name."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from highway_verify.audit.results import Report, Result
from highway_verify.kernel.rules import Theorem
from highway_verify.model.plain_data import instance_to_json
from highway_verify.proofs.definitions.notions import MARKET
from highway_verify.proofs.definitions.refuted import REFUTED
from highway_verify.proofs.definitions.statements import STATEMENTS

from .comments import comment
from .derivation import Derivation
from .errors import UntranslatableError
from .refutations import Refutation, refutations_of
from .solver_steps import require_certificates
from .sources import sources
from .statements.bridge import disproved, proved, require_bridge
from .statements.consistency import cited_can_hold
from .statements.document import Document
from .statements.naming import free_name

_CHAPTERS = {
    "line": "The paper's statements about a line",
    "cycle": "The paper's statements about a cycle",
    "tree": "The paper's statement about a tree",
    "amendment": "Repairs and sharper results, which are not in the paper",
    "user": "Claims from a file of your own",
}


@dataclass(frozen=True)
class Project:
    """`files` has each file's text by its name, and is empty if there are no `theorems`.

    `left_out` has a sentence for each claim without a theorem. The project is `complete` if it
    has every proved and conditional claim, and every refuted one that has a formal statement.
    """

    files: Mapping[str, str]
    theorems: Sequence[str]
    left_out: Sequence[str]
    complete: bool


@dataclass(frozen=True)
class _Goal:
    result: Result
    reason: Theorem | Refutation

    @property
    def wish(self) -> str:
        if isinstance(self.reason, Theorem):
            return self.result.claim.id
        return " ".join(filter(None, [self.result.claim.id, self.reason.reading, "is false"]))

    @property
    def words(self) -> str:
        claim = self.result.claim
        if isinstance(self.reason, Theorem):
            return f"{claim.id}. {claim.statement}"
        if self.reason.reading:
            return f"{claim.id} is false under the reading {self.reason.reading} too."
        return f"{claim.id} is false. It says: {claim.statement}"


def project_of(report: Report) -> Project:
    goals: list[_Goal] = []
    left_out, complete = [], True
    for result in sorted(report.results, key=lambda each: list(_CHAPTERS).index(_chapter(each))):
        try:
            reasons, why_not = _reasons(result), f"its verdict is {result.verdict}"
        except UntranslatableError as error:
            reasons, why_not = [], str(error)
            complete &= result.verdict == "refuted" and result.claim.id not in REFUTED
        goals += [_Goal(result, reason) for reason in reasons]
        left_out += [] if reasons else [f"{result.claim.id} has no theorem here: {why_not}."]
    if not goals:
        return Project({}, [], left_out, complete=False)
    named: dict[str, _Goal] = {}
    for goal in goals:
        named[free_name(goal.wish, {*named, *(str(each.head) for each in MARKET)})] = goal
    return Project(*_written(named, left_out), left_out, complete)


def _chapter(result: Result) -> str:
    if result.group != "paper":
        return result.group
    claim = result.claim.id
    return (STATEMENTS.get(claim) or REFUTED[claim][""]).about[0].topology


def _reasons(result: Result) -> Sequence[Theorem | Refutation]:
    if result.verdict == "refuted":
        return refutations_of(result)
    if not result.theorem or result.verdict not in ("proved", "conditional"):
        return []
    require_bridge(result.theorem)
    require_certificates(result.theorem)
    return [result.theorem]


def _written(
    goals: Mapping[str, _Goal], left_out: Sequence[str]
) -> tuple[dict[str, str], list[str]]:
    """The files, and the names of their theorems."""
    document = Document(list(goals), left_out)
    derivation = Derivation([g.reason for g in goals.values() if isinstance(g.reason, Theorem)])
    proofs, disproofs = {}, {}
    for name, goal in goals.items():
        document.turn_to(_CHAPTERS[_chapter(goal.result)])
        if isinstance(reason := goal.reason, Theorem):
            stated = document.theorem(name, goal.words, reason)
            proofs[name] = proved(document, derivation, stated, reason)
            proofs |= cited_can_hold(document)
        else:
            stated = document.refuted(name, goal.words, reason.statement)
            instance = comment(f"On {json.dumps(instance_to_json(reason.instance))}")
            disproofs[name] = f"{instance}\n  {disproved(document, stated, reason.values)}"
    return sources(document, derivation, proofs, disproofs), [*proofs, *disproofs]
