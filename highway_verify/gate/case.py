"""What became of one instance."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from highway_verify.gate.fault import Fault
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.optimum.solution import Solution


@dataclass(frozen=True)
class Case:
    """One instance's result: a `fault`, an exact `expected` profit, or else an `estimate`.

    A case that passes only `screened` showed no shortfall, which does not rule one out.
    """

    instance: Instance
    status: Literal["pass", "fail", "undecided"]
    optimum: Solution | None = None
    expected: Number | None = None
    estimate: float | None = None
    samples: int = 0
    why_sampled: str = ""
    fault: Fault | None = None
    screened: bool = False

    @property
    def failure_kind(self) -> str | None:
        if self.status != "fail":
            return None
        return self.fault.kind if self.fault else "bound"

    @property
    def share(self) -> Fraction | float:
        """The expected profit, exact or estimated, as a share of the optimum."""
        if not self.optimum:
            return 0
        earned = (self.estimate or 0.0) if self.expected is None else Fraction(self.expected)
        return earned / self.optimum.profit
