"""Harmonic numbers of any size: exact up to a thousand terms, and enclosed beyond."""

from fractions import Fraction
from functools import cache
from itertools import accumulate, count
from math import comb

EXACT_TERMS = 1000


@cache
def exact_harmonics() -> list[Fraction]:
    """H(0) to H(EXACT_TERMS)."""
    terms = (Fraction(1, j) for j in range(1, EXACT_TERMS + 1))
    return list(accumulate(terms, initial=Fraction(0)))


@cache
def _bernoulli(index: int) -> Fraction:
    earlier = (comb(index + 1, j) * _bernoulli(j) for j in range(index))
    return -sum(earlier, Fraction(0)) / (index + 1) if index else Fraction(1)


def excess_over_logarithm(x: int, digits: int) -> tuple[Fraction, Fraction]:
    """H(x) - ln x - Euler's constant, and the most that this is off, for x >= EXACT_TERMS.

    Euler and Maclaurin's series envelops the value: the error is below the first term left out.
    """
    total, small = Fraction(1, 2 * x), Fraction(1, 10**digits)
    for index in count(2, 2):
        term = _bernoulli(index) / (index * x**index)
        if abs(term) < small:
            break
        total -= term
    return total, small
