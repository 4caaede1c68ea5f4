"""What a run of a gate found."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from pathlib import Path
from typing import Literal

from highway_verify.files.counterexample import Counterexample
from highway_verify.gate.baseline import Comparison
from highway_verify.gate.case import Case
from highway_verify.gate.large.growth import Growth
from highway_verify.gate.planned.attempt import Proved, Unproved
from highway_verify.gate.settings import Gate
from highway_verify.model.numbers import Number
from highway_verify.spaces.space import Space
from highway_verify.steps.plan import Plan
from highway_verify.worst_case.any_size.refutation import Refutation


@dataclass
class GateResult:
    """`cases` holds each instance under the first stage that met it; shrinking adds none.

    The large instances are in `growth`. `returned` has the failure's prices, each with its
    probability if that is known. `hash_seeds` is empty unless the order of a set matters.

    `plan` is a sentence if there is none to rely on. `refutation` is a failure that the plan shows,
    and `beyond_limits` one that is larger than the options allow.
    """

    gate: Gate
    cases: dict[str, list[Case]] = field(default_factory=dict)
    swept: Space | None = None
    saved_outside_family: int = 0
    failure: Case | None = None
    is_minimal: bool = False
    counterexample: Counterexample | None = None
    comparison: Comparison | None = None
    saved_failure: Path | None = None
    saved_regression: Path | None = None
    save_error: str | None = None
    growth: Growth | None = None
    returned: Sequence[tuple[tuple[Number, ...], Fraction | None]] = ()
    returns_floats: bool = False
    hash_seeds: Sequence[int] = ()
    hash_seed: int = 0
    imported_afresh: bool = False
    cut_short: set[str] = field(default_factory=set)
    interrupted: bool = False
    plan: Plan | str | None = None
    tried_any_size: bool = False
    refutation: Refutation | None = None
    beyond_limits: Refutation | None = None
    proof: Proved | Unproved | None = None
    exported: Path | None = None

    @property
    def has_failed(self) -> bool:
        return bool(self.failure or self.refutation)

    @property
    def all_cases(self) -> list[Case]:
        return [case for stage in self.cases.values() for case in stage]

    @property
    def exact_cases(self) -> int:
        return sum(case.expected is not None for case in self.all_cases)

    @property
    def undecided(self) -> list[Case]:
        return [case for case in self.all_cases if case.status == "undecided"]

    @property
    def sampled_cases(self) -> list[Case]:
        return [case for case in self.all_cases if case.samples and not case.screened]

    @property
    def sampling_reasons(self) -> Counter[str]:
        return Counter(case.why_sampled for case in self.sampled_cases)

    @property
    def worst(self) -> Case | None:
        """The exact case with the greatest Opt/E."""
        cases = [
            *filter(None, [self.failure]),
            *self.all_cases,
            *(self.growth.cases if self.growth else ()),
        ]
        exact = (case for case in cases if case.expected is not None)
        return min(exact, key=lambda case: case.share, default=None)

    @property
    def worst_ratio(self) -> Fraction | float | None:
        if self.refutation:
            return self.refutation.ratio
        if not (worst := self.worst):
            return None
        return 1 / worst.share if worst.share > 0 else inf

    @property
    def verdict(self) -> Literal["proved", "tested", "refuted", "unknown"]:
        """About the bound alone. With hidden randomness no expectation is known."""
        if self.failure:
            return "unknown" if self.failure.failure_kind == "bypass" else "refuted"
        if self.refutation:
            return "refuted"
        if self.gate.prove:
            return "proved" if isinstance(self.proof, Proved) else "unknown"
        return "unknown" if self.undecided or self.interrupted or not self.all_cases else "tested"

    @property
    def status(self) -> Literal["pass", "fail", "undecided"]:
        """About the bound and the baseline together."""
        if self.verdict == "refuted":
            return "fail"
        if self.verdict == "unknown" and self.failure:
            return "undecided"
        if self.comparison and self.comparison.regression and not self.gate.allow_regression:
            return "fail"
        uncompared = self.comparison and self.comparison.undecided
        if self.verdict == "unknown" or self.interrupted or uncompared:
            return "undecided"
        return "pass"


def gravest(results: Sequence[GateResult]) -> GateResult:
    """The first that failed, or else the first that is undecided, or else the first."""
    return min(results, key=lambda result: ("fail", "undecided", "pass").index(result.status))
