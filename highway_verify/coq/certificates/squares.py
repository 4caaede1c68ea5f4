"""Completing the square: the polynomials whose squares a polynomial may be a sum of."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from .polynomials import Monomial, Polynomial, combined, product

_MOST_SQUARES = 12


def square_roots(polynomial: Polynomial) -> Iterator[Polynomial]:
    """This finds them all for a quadratic that is never negative, and is a guess beyond that."""
    for _ in range(_MOST_SQUARES):
        squares = [m for m, c in polynomial.items() if m and c > 0 and m[::2] == m[1::2]]
        if not squares:
            return
        leading = max(squares, key=lambda m: (len(m), m))
        half, weight = leading[::2], Fraction(polynomial[leading])
        root: Polynomial = {half: 1}
        for monomial, coefficient in polynomial.items():
            rest = _quotient(monomial, half)
            if rest is not None and rest != half and len(rest) <= len(half):
                root[rest] = coefficient / (2 * weight)
        yield root
        polynomial = combined([(1, polynomial), (-weight, product(root, root))])


def _quotient(monomial: Monomial, divisor: Monomial) -> Monomial | None:
    rest = tuple((Counter(monomial) - Counter(divisor)).elements())
    return rest if len(rest) + len(divisor) == len(monomial) else None
