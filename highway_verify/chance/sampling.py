"""A seeded estimate of a mean, with a confidence interval, where enumeration is out of reach."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from math import log, sqrt
from random import Random
from statistics import NormalDist, fmean, variance
from typing import Any, TypeVar

from highway_verify.model.numbers import Number

T = TypeVar("T")


@dataclass(frozen=True)
class Estimate:
    """The true mean lies in [low, high] with probability `confidence`.

    That is a theorem if `rigorous`, and otherwise the normal approximation.
    """

    mean: float
    low: float
    high: float
    confidence: float
    samples: int
    rigorous: bool


class _Stream(Random):
    """Notices being set to a state, after which what follows would not be independent."""

    was_set = False

    def seed(self, *arguments: Any, **keywords: Any) -> None:
        self.was_set = True
        super().seed(*arguments, **keywords)

    def setstate(self, state: Any) -> None:
        self.was_set = True
        super().setstate(state)


_Stream.__name__ = "Random"  # As users know it, for error messages.


def draws(f: Callable[[Random], T], seed: int | str) -> Iterator[T]:
    """Values of `f(rng)` without end, which are independent even if f seeds the rng."""
    seeds, rng = Random(seed), _Stream(0)
    while True:
        if rng.was_set:
            rng.seed(seeds.getrandbits(128))
            rng.was_set = False
        yield f(rng)


def estimate(
    f: Callable[[Random], Number],
    samples: int = 1000,
    seed: int = 0,
    confidence: float = 0.99,
    within: tuple[Number, Number] | None = None,
) -> Estimate:
    """Estimate the mean of `f(rng)`.

    Given the range that every value lies `within`, the interval is the empirical Bernstein bound
    of Maurer and Pontil, which holds for any distribution and any number of samples.
    """
    if samples < 2 or not 0 < confidence < 1:
        raise ValueError("an estimate needs two samples or more, and a confidence between 0 and 1")
    exact_values = list(islice(draws(f, seed), samples))
    values = [float(value) for value in exact_values]
    mean, spread = fmean(values), variance(values)
    if within is None:
        margin = NormalDist().inv_cdf((1 + confidence) / 2) * sqrt(spread / samples)
        return Estimate(mean, mean - margin, mean + margin, confidence, samples, rigorous=False)
    if not within[0] <= min(exact_values) <= max(exact_values) <= within[1]:
        raise ValueError(f"a sample lies outside the range {within[0]} to {within[1]}")
    least, most = map(float, within)
    surprise = log(4 / (1 - confidence))
    margin = sqrt(2 * spread * surprise / samples)
    margin += 7 * (most - least) * surprise / (3 * (samples - 1))
    low, high = max(least, mean - margin), min(most, mean + margin)
    return Estimate(mean, low, high, confidence, samples, rigorous=True)
