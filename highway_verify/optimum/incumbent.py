"""What a search has established so far, and when it must stop."""

from dataclasses import dataclass
from time import monotonic

from highway_verify.model.numbers import Number
from highway_verify.optimum.problem import PricePoint


class OutOfTime(Exception):
    """The time limit has passed."""


@dataclass(slots=True)
class Incumbent:
    """Nothing earns more than both `best` and `bound`, nor more than `best` once `finished`.

    Each field changes in one assignment, so a search may be interrupted anywhere.
    """

    best: PricePoint
    bound: Number
    deadline: float | None = None
    finished: bool = False

    def offer(self, point: PricePoint) -> None:
        if point.profit * self.best.denominator >= self.best.profit * point.denominator:
            self.best = point


def check_clock(deadline: float | None) -> None:
    if deadline is not None and monotonic() >= deadline:
        raise OutOfTime
