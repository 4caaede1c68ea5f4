"""What came of an attempt to prove a bound. The prover itself lies above the gate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from highway_verify.bounds.bound import Bound
from highway_verify.steps.plan import Plan


@dataclass(frozen=True)
class Proved:
    """`evidence` has the role and summary of the proof and of its false twin."""

    statement: str
    evidence: Sequence[tuple[str, str]]
    export: Callable[[Path], None]


@dataclass(frozen=True)
class Unproved:
    """This does not say that the bound is false. `best` is a bound that was proved, if any."""

    reason: str
    best: str | None = None


Prover: TypeAlias = Callable[[str, Plan, Bound], Proved | Unproved]
