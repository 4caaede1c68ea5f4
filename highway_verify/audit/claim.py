"""A statement to audit, and the checks that bear on it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import get_args

from highway_verify.audit.evidence import Evidence, Method, Role, Status, Verdict
from highway_verify.audit.proof import Proof
from highway_verify.audit.tie import Model
from highway_verify.model.errors import InputError


@dataclass(frozen=True)
class Check:
    """A piece of work that yields evidence. The audit fails if it misses a given `expected`."""

    method: Method
    role: Role
    run: Callable[[], Evidence]
    expected: Status | None = None


def tie_checks(models: Iterable[Model]) -> list[Check]:
    return [Check(method, "tie", run) for model in models for method, run in model.ties.items()]


@dataclass(frozen=True)
class Note:
    """A slip in the paper that changes no result, with a check where it is mathematics."""

    text: str
    check: Check | None = None


@dataclass(frozen=True)
class Assumption:
    """A hypothesis of a claim. `without` searches for a counterexample once it is dropped."""

    name: str
    text: str
    without: Check


@dataclass(frozen=True)
class Claim:
    """`expected` is only compared with the verdict, which comes from the evidence of a run."""

    id: str
    title: str
    statement: str
    proof: Proof | None = field(default=None, kw_only=True)
    checks: Sequence[Check] = field(default=(), kw_only=True)
    depends_on: Sequence[str] = field(default=(), kw_only=True)
    expected: Verdict = field(default="proved", kw_only=True)

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]*", str(self.id)):
            raise InputError(f"the id {self.id!r} must be letters, digits, dots and dashes")
        if self.expected not in get_args(Verdict):
            verdicts = ", ".join(get_args(Verdict))
            raise InputError(f"{self.id}: expected is {self.expected!r}, not one of {verdicts}")
        if not isinstance(self.proof, Proof | None):
            raise InputError(f"{self.id}: proof must be a Proof")
        if isinstance(self.checks, Check) or not all(isinstance(c, Check) for c in self.checks):
            raise InputError(f"{self.id}: checks must be a list of checks, such as searches")


@dataclass(frozen=True, kw_only=True)
class PaperClaim(Claim):
    """A statement of the paper, or with `amends` our repair or sharpening of one.

    `formula` is the statement in LaTeX. `finding` is what it means for the paper, and is shown
    only after a run that went as expected. `guards` can fail the audit, and change no verdict.
    A refuted statement that `inherits` another's failure is no error of its own.
    """

    formula: str
    assumptions: Sequence[Assumption] = ()
    notes: Sequence[Note] = ()
    guards: Sequence[Check] = ()
    finding: str = ""
    repair: str | None = None
    amends: str | None = None
    inherits: str | None = None
