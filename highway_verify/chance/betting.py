"""A test of a mean that stays valid however long one samples: betting against the hypothesis.

A gambler starts with 1, and on each sample stakes a fixed share of their wealth on the gain.
If gains have a mean of at most 0, wealth is a non-negative supermartingale, and by Ville's
inequality it ever reaches 1/a with probability at most a.
"""

from collections.abc import Mapping
from math import exp, fsum, log, log1p

# The best share is unknown beforehand, so the wealth is split evenly among these.
_SHARES = [0.9 / 3**step for step in range(12)]


def evidence_of_gain(gains: Mapping[float, int], worst_loss: float) -> float:
    """The logarithm of the wealth, given how often each gain occurred.

    Samples must be independent, and no possible gain may lie below `-worst_loss`. If the mean
    gain is 0 or less, this ever exceeds log(1/a) with probability at most a.
    """
    logs = [
        fsum(times * log1p(share * gain / worst_loss) for gain, times in gains.items())
        for share in _SHARES
    ]
    top = max(logs)
    return top + log(fsum(exp(value - top) for value in logs) / len(logs))
