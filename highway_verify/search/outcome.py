"""What every search engine returns."""

from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any, Literal, TypeAlias

from highway_verify.files.counterexample import Counterexample
from highway_verify.model.instance import Instance
from highway_verify.model.plain_data import instance_to_json

Verdict: TypeAlias = Literal["refuted", "bounded", "tested", "unknown"]


@dataclass(frozen=True)
class Outcome:
    """`coverage` is a sentence that says exactly what was checked, and `instances` counts it.

    `worst_ratio` is the greatest Opt/E met, on `worst_instance`. It is `math.inf` where the
    algorithm earns nothing or makes a loss, and None if no ratio was computed. `sampled` is the
    evidence for a refutation that rests on sampling, in place of a `counterexample`.
    """

    verdict: Verdict
    coverage: str
    instances: int
    worst_ratio: Fraction | float | None = None
    worst_instance: Instance | None = None
    counterexample: Counterexample | None = None
    notes: tuple[str, ...] = ()
    sampled: dict[str, Any] | None = None

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "coverage": self.coverage,
            "instances": self.instances,
            **ratio_to_json("worst_ratio", self.worst_ratio),
            "worst_instance": self.worst_instance and instance_to_json(self.worst_instance),
            "counterexample": self.counterexample.to_json()
            if self.counterexample
            else self.sampled,
            "notes": list(self.notes),
        }


def ratio_to_json(key: str, ratio: Fraction | float | None) -> dict[str, Any]:
    """`Fraction` cannot read infinity, so an infinite ratio is null, with `infinite` true."""
    return {key: None if ratio in (None, inf) else str(ratio), "infinite": ratio == inf}
