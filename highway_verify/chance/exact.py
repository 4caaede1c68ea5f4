"""The exact distribution of a function of an rng, by running it on every sequence of choices."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import prod
from random import Random
from typing import TypeVar

from highway_verify.chance.errors import Abandon, NotEnumerableError, NotRepeatableError
from highway_verify.chance.walk import Walk
from highway_verify.model.numbers import Number, exact

__all__ = ["NotEnumerableError", "NotRepeatableError", "distribution", "expectation"]

T = TypeVar("T", bound=Hashable)

DEFAULT_LIMIT = 100_000
# After this many runs, the share of the choices covered so far forecasts the total.
_FORECAST_AFTER = 24


def distribution(f: Callable[[Random], T], limit: int = DEFAULT_LIMIT) -> dict[T, Fraction]:
    """The probability of each value of `f(rng)`. Values are hashable: return tuples, not lists.

    Raises `NotEnumerableError` if `f` has, or is on course for, more than `limit` sequences of
    choices, or uses `rng` in a way that has no finite set of them. `rng.random()` counts as a
    uniform real number, which may be scaled, shifted, compared with a number and rounded.
    """
    numerators: dict[tuple[T, int], int] = defaultdict(int)
    for value, numerator, denominator in _outcomes(f, limit):
        numerators[value, denominator] += numerator
    chances: dict[T, Fraction] = {}
    for (value, denominator), numerator in numerators.items():
        chance = Fraction(numerator, denominator)
        chances[value] = chances[value] + chance if value in chances else chance
    return chances


def expectation(
    f: Callable[[Random], Number], limit: int = DEFAULT_LIMIT, hasty: bool = False
) -> Number:
    """The exact mean of `f(rng)`, on the terms of `distribution`. `hasty` gives up sooner."""
    totals: dict[int, Number] = defaultdict(int)
    for value, numerator, denominator in _outcomes(lambda rng: exact(f(rng)), limit, hasty):
        totals[denominator] += value * numerator
    return exact(sum(Fraction(total, denominator) for denominator, total in totals.items()))


def _outcomes(
    f: Callable[[Random], T], limit: int, hasty: bool = False
) -> Iterator[tuple[T, int, int]]:
    """Each run's value, with the numerator and denominator of its probability."""
    walk = Walk(limit)
    covered = 0.0
    for runs in range(1, limit + 1):
        yield _run(f, walk), walk.numerator, walk.denominator
        if runs <= _FORECAST_AFTER:
            covered += 1 / prod(walk.widths)
        if not walk.advance():
            return
        if runs == _FORECAST_AFTER and runs > 2 * limit * covered:
            break
        if hasty and runs == 1 and limit * covered < 0.999:
            break
    raise NotEnumerableError(walk.too_many)


def _run(f: Callable[[Random], T], walk: Walk) -> T:
    try:
        value = f(walk)
        if walk.draws and not walk.refusal:
            # Hashing refuses an undecided draw that was returned.
            hash(value)
            if _run_on_floats(f, walk) != value:
                walk.give_up("it acts differently on a real value of rng.random()")
    except Abandon:
        pass
    except Exception:
        if walk.draws and not walk.refusal:
            # An error is the function's own only if it also comes with real floats.
            _run_on_floats(f, walk)
            raise NotEnumerableError("it needs rng.random() to be a real float") from None
        if not walk.refusal:
            raise
    if walk.refusal:
        raise walk.refusal
    return value


def _run_on_floats(f: Callable[[Random], T], walk: Walk) -> T:
    rerun = walk.with_floats()
    with suppress(Abandon):
        value = f(rerun)
    if rerun.refusal:
        raise rerun.refusal
    return value
