"""How far a gate has got, and how its budget is shared among the stages."""

from math import inf
from time import monotonic
from typing import NamedTuple

from highway_verify.workers import Progress


class _Shares(NamedTuple):
    """A stage's part of the calls of a typical function, and its part of a budget."""

    work: float
    budget: float


_STAGES = {
    "set order": _Shares(0.1, 15),
    "saved": _Shares(0.1, 30),
    "smallest": _Shares(1, 10),
    "extremes": _Shares(9, 15),
    "sweep": _Shares(30, 10),
    "fuzz": _Shares(45, 20),
    "any size": _Shares(2, 10),
    "large": _Shares(15, 45),
}
_STEPS = 10**6


class Schedule:
    """What a stage leaves of its time goes to those after it."""

    def __init__(self, budget: float | None, progress: Progress) -> None:
        self._start, self._budget, self._progress = monotonic(), budget or inf, progress
        self.end = self._start + self._budget
        self._before = self._share = self._done = 0.0

    def limit(self, seconds: float) -> None:
        """Give what is left a budget after all."""
        self.end = monotonic() + seconds
        self._budget = self.end - self._start

    def begin(self, stage: str) -> float:
        """The time by which the stage must be over."""
        shares, place = list(_STAGES.values()), list(_STAGES).index(stage)
        whole = sum(each.work for each in shares)
        self._before = sum(each.work for each in shares[:place]) / whole
        self._share = shares[place].work / whole
        now = monotonic()
        part = shares[place].budget / sum(each.budget for each in shares[place:])
        return now + (self.end - now) * part

    def advance(self, part_of_stage: float = 0) -> None:
        """Also called with nothing new, so that a long instance is no silence."""
        spent = (monotonic() - self._start) / self._budget
        self._done = max(self._done, self._before + self._share * min(part_of_stage, 1), spent)
        self._progress(int(min(self._done, 1) * _STEPS), _STEPS)
