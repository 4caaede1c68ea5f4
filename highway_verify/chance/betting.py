"""A test of a mean that stays valid however long one samples: betting against the hypothesis.

A gambler starts with 1, and on each sample stakes a fixed share of their wealth on the gain.
If gains have a mean of at most 0, wealth is a non-negative supermartingale, and by Ville's
inequality it ever reaches 1/a with probability at most a.
"""

from collections import Counter
from collections.abc import Iterable
from math import exp, log, log1p

# The best share is unknown beforehand, so the wealth is split evenly among these.
_SHARES = [0.9 / 3**step for step in range(12)]


class Alarms:
    """Shares one false-alarm rate among any number of tests: the k-th gets 1/(k(k + 1)) of it."""

    def __init__(self, rate: float) -> None:
        self.rate, self._tests = rate, 0

    def next_threshold(self) -> float:
        """The evidence that the next test needs to raise an alarm."""
        self._tests += 1
        return log(self._tests * (self._tests + 1)) - log(self.rate)


class Bet:
    """A bet that independent gains, none below `-worst_loss`, have a positive mean."""

    def __init__(self, worst_loss: float) -> None:
        self._stakes = [share / worst_loss for share in _SHARES]
        self._log_wealths = [0.0] * len(_SHARES)

    def add(self, gains: Iterable[float]) -> None:
        tally = Counter(gains).items()
        for place, stake in enumerate(self._stakes):
            self._log_wealths[place] += sum([times * log1p(stake * gain) for gain, times in tally])

    @property
    def evidence(self) -> float:
        """Log wealth. If the mean is 0 or less, it ever reaches ln(1/a) with chance at most a."""
        top = max(self._log_wealths)
        return top + log(sum(exp(value - top) for value in self._log_wealths) / len(_SHARES))
