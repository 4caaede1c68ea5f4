"""Decide by sampling whether an expected profit is enough, where it cannot be enumerated."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import log
from typing import Literal

from highway_verify.chance.betting import Bet

# The chance that a case which falls short by more than the tolerance is passed.
MISS_RATE = 0.01
# A case that is within the tolerance, yet looks short, is sampled this long before it passes.
_SUSPICIOUS_SAMPLES = 40_000
_SUSPICIOUS_EVIDENCE = 1.0
# Where no number of samples could pass a case, this many must raise a suspicion.
_HOPELESS_SAMPLES = 500


@dataclass(frozen=True)
class Sampled:
    status: Literal["pass", "fail", "undecided"]
    mean: float
    samples: int


def batches(most: int) -> Iterator[int]:
    """Growing batch sizes that add up to `most`."""
    done = 0
    while done < most:
        size = min(max(24, done // 4), most - done)
        done += size
        yield size


def decide_by_sampling(
    draw: Callable[[int, int], list[float]],
    needed: float,
    least: float | None,
    tolerance: float,
    threshold: float,
    most_samples: int,
) -> Sampled:
    """Sample profits, as shares of the optimum, until their mean is placed against `needed`.

    `draw(batch, size)` gives values of at most 1 and, if that is known, at least `least`. It fails
    on evidence that the mean is below `needed`, and passes on evidence that the mean is above
    `needed` less the tolerance. Having evidence of neither is undecided.
    """
    enough = needed * (1 - tolerance)
    falls_short = Bet(max(1 - needed, 1e-6))
    suffices = None if least is None else Bet(enough - least)
    is_enough = False
    total, samples = 0.0, 0
    for batch, size in enumerate(batches(most_samples)):
        shares = draw(batch, size)
        total, samples = total + sum(shares), samples + size
        falls_short.add([needed - share for share in shares])
        if falls_short.evidence >= threshold:
            return Sampled("fail", total / samples, samples)
        if suffices and not is_enough:
            suffices.add([share - enough for share in shares])
            is_enough = suffices.evidence >= -log(MISS_RATE)
        if falls_short.evidence < _SUSPICIOUS_EVIDENCE or samples >= _SUSPICIOUS_SAMPLES:
            if is_enough:
                return Sampled("pass", total / samples, samples)
            if not suffices and samples >= _HOPELESS_SAMPLES:
                break
    return Sampled("undecided", total / samples, samples)
