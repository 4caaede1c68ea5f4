"""A value of `rng.random()` that stays undecided until it is compared or rounded."""

import sys
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, inf, isfinite, lcm
from numbers import Rational, Real
from typing import Any, NoReturn, Protocol

from highway_verify.model.numbers import Number, exact


class Chooser(Protocol):
    def narrow(self, weights: tuple[int, ...]) -> int: ...
    def give_up(self, reason: str) -> NoReturn: ...


def intended(value: Any) -> Number:
    """A probability or weight. A float is the simple fraction it rounds from: 1/3 is a third."""
    if isinstance(value, Rational):
        return exact(Fraction(int(value.numerator), int(value.denominator)))
    binary = Fraction(float(value))
    simple = binary.limit_denominator(10**6)
    return exact(simple if float(simple) == float(value) else binary)


def whole_weights(weights: list[Number]) -> tuple[int, ...]:
    scale = lcm(*(weight.denominator for weight in weights))
    return tuple(int(weight * scale) for weight in weights)


class UniformRange:
    """What is known so far of one uniform draw: that it lies between `low` and `high`."""

    __slots__ = ("chooser", "high", "low")

    def __init__(self, chooser: Chooser) -> None:
        self.chooser = chooser
        self.low: Number = 0
        self.high: Number = 1

    def middle(self) -> float:
        return (float(self.low) + float(self.high)) / 2


@lru_cache(maxsize=1024, typed=True)
def _split(
    low: Number, high: Number, scale: Number, offset: Number, threshold: Any
) -> tuple[Number, tuple[int, ...]]:
    """Where scale * u + offset meets the threshold, and the odds of u falling on each side."""
    point = exact(min(high, max(low, Fraction(intended(threshold) - offset) / scale)))
    return point, whole_weights([point - low, high - point])


class LazyUniform:
    """`scale * u + offset`, for a real number u that is uniform between 0 and 1.

    It is no subclass of float, so no C code can read a value from it unnoticed. Whatever is not
    handled exactly here ends the enumeration.
    """

    __slots__ = ("_draw", "_offset", "_scale")
    # Makes NumPy scalars hand comparisons and arithmetic to the reflected methods.
    __array_ufunc__ = None

    def __init__(self, draw: UniformRange, scale: Number = 1, offset: Number = 0) -> None:
        self._draw, self._scale, self._offset = draw, scale, offset

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        self._draw.chooser.give_up("it uses a value of rng.random() beyond comparing or rounding")

    def _real(self, other: Any) -> Any:
        if type(other) not in (float, int) and not isinstance(other, Real):
            self._refuse()
        return other

    def _finite(self, other: object) -> Number:
        return intended(other) if isfinite(self._real(other)) else self._refuse()

    def __lt__(self, other: Any) -> bool:
        if not isfinite(self._real(other)):
            return bool(other == inf)
        draw = self._draw
        point, odds = _split(draw.low, draw.high, self._scale, self._offset, other)
        above = draw.chooser.narrow(odds) if all(odds) else not odds[0]
        if above:
            draw.low = point
        else:
            draw.high = point
        return bool(above) == (self._scale < 0)

    def __gt__(self, other: Any) -> bool:
        return not self < other and bool(other == other)

    # Equality with a given number has probability 0.
    __le__, __ge__ = __lt__, __gt__

    def __bool__(self) -> bool:
        return True

    def __add__(self, other: object) -> "LazyUniform":
        return LazyUniform(self._draw, self._scale, self._offset + self._finite(other))

    def __mul__(self, other: object) -> "LazyUniform | float":
        factor = self._finite(other)
        if not factor:
            return 0.0
        return LazyUniform(self._draw, self._scale * factor, self._offset * factor)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "LazyUniform":
        return LazyUniform(self._draw, -self._scale, -self._offset)

    def __sub__(self, other: object) -> "LazyUniform":
        return self + -self._finite(other)

    def __rsub__(self, other: object) -> "LazyUniform":
        return -self + other

    def __truediv__(self, other: object) -> "LazyUniform | float":
        return self * (1 / Fraction(self._finite(other)))

    def __floor__(self) -> int:
        least, most = sorted(
            self._scale * end + self._offset for end in (self._draw.low, self._draw.high)
        )
        low, high = floor(least), ceil(most)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self < middle else (middle, high)
        return low

    def __ceil__(self) -> int:
        return floor(self) + 1

    def __int__(self) -> int:
        return ceil(self) if self < 0 else floor(self)

    __trunc__ = __int__

    def __round__(self, digits: int | None = None) -> int:
        return floor(self + Fraction(1, 2)) if digits is None else self._refuse()

    def __floordiv__(self, other: object) -> float:
        return float(floor(self / other))

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` asks this, and would be told no float. Only `Fraction` may ask."""
        frame = sys._getframe(1)
        while frame.f_globals.get("__name__") == "abc" and frame.f_back:
            frame = frame.f_back
        return LazyUniform if frame.f_globals.get("__name__") == "fractions" else self._refuse()

    __getattr__ = __float__ = __complex__ = __abs__ = __pos__ = _refuse
    __eq__ = __ne__ = __hash__ = __repr__ = __str__ = __format__ = __reduce_ex__ = _refuse
    __pow__ = __rpow__ = __mod__ = __rmod__ = __divmod__ = __rdivmod__ = _refuse
    __rtruediv__ = __rfloordiv__ = _refuse
