"""Python's operators as a way to write terms. Nothing here is trusted: `terms` checks each one."""

from collections.abc import Callable
from fractions import Fraction
from typing import Self, TypeAlias, TypeVar

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.printing import written

Value: TypeAlias = "Operators | int | Fraction"
_Term = TypeVar("_Term", bound="Operators")


def _infix(op: str, swapped: bool = False) -> Callable[[_Term, Value], _Term]:
    def method(left: _Term, right: Value) -> _Term:
        return left.build(op, right, left) if swapped else left.build(op, left, right)

    return method


class Operators:
    @classmethod
    def build(cls, op: str, *values: Value) -> Self:
        """The term for a built-in operator, or for "inverse"."""
        raise NotImplementedError

    __add__, __radd__ = _infix("+"), _infix("+", swapped=True)
    __sub__, __rsub__ = _infix("-"), _infix("-", swapped=True)
    __mul__, __rmul__ = _infix("*"), _infix("*", swapped=True)
    __lt__, __gt__ = _infix("<"), _infix("<", swapped=True)
    __le__, __ge__ = _infix("<="), _infix("<=", swapped=True)
    __and__, __or__ = _infix("and"), _infix("or")

    def __eq__(self, other: Value) -> Self:  # type: ignore[override]
        return self.build("=", self, other)

    def __ne__(self, other: Value) -> Self:  # type: ignore[override]
        return ~(self == other)

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return written(self)

    def __invert__(self) -> Self:
        return self.build("not", self)

    def __neg__(self) -> Self:
        return self.build("-", 0, self)

    def __truediv__(self, other: Value) -> Self:
        constant = isinstance(other, int | Fraction) and other and 1 / Fraction(other)
        return self.build("*", self, constant or self.build("inverse", other))

    def __rtruediv__(self, other: Value) -> Self:
        return self.build("*", other, self.build("inverse", self))

    def __pow__(self, exponent: int) -> Self:
        if type(exponent) is not int or exponent < 1:
            raise Malformed("an exponent must be a positive Python integer")
        return self if exponent == 1 else self.build("*", self ** (exponent - 1), self)

    def __bool__(self) -> bool:
        raise Malformed("a term has no truth value: write & | ~, and split chains like a < b < c")
