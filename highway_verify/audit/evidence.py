"""What one check found."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from highway_verify.files.counterexample import Counterexample
from highway_verify.files.strict_json import FORMAT
from highway_verify.model.instance import Instance
from highway_verify.model.plain_data import instance_to_json

Verdict: TypeAlias = Literal["proved", "conditional", "bounded", "tested", "refuted", "unknown"]
# A check that supports a verdict without reaching one has passed or failed.
Status: TypeAlias = Verdict | Literal["passed", "failed"]
Method: TypeAlias = Literal["sympy", "z3", "exhaustive", "hypothesis"]
Role: TypeAlias = Literal["proof", "twin", "tie", "search", "algebra"]


@dataclass(frozen=True)
class Witness:
    """An instance that breaks a statement other than a ratio, with the arithmetic that shows it."""

    instance: Instance
    arithmetic: tuple[str, ...]
    fields: Mapping[str, object]

    def to_json(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "kind": "claim-counterexample",
            "instance": instance_to_json(self.instance),
            **self.fields,
            "arithmetic": list(self.arithmetic),
        }


@dataclass(frozen=True)
class Evidence:
    """`summary` says exactly what was done. If `on_model`, the real function was not run."""

    method: Method
    role: Role
    status: Status
    summary: str
    on_model: bool = False
    worst_ratio: Fraction | float | None = None
    counterexample: Counterexample | Witness | None = None
