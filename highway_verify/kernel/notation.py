"""Python's operators as a way to write terms.

Nothing here is trusted: every term is built, and its sorts checked, by `terms`.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, TypeAlias, cast

from highway_verify.kernel import terms
from highway_verify.kernel.errors import Malformed

if TYPE_CHECKING:
    from highway_verify.kernel.terms import Sort, Symbol, Term

Value: TypeAlias = "Notation | int | Fraction"
Argument: TypeAlias = "Value | Callable[..., Value]"
_placeholders = count()


def as_term(value: Argument, sort: "Sort | None" = None) -> "Term":
    """Read a Python number or function as a term, widening Int to Real where `sort` asks."""
    if sort and sort.arity and callable(value):
        parameters = [
            terms.variable(f"placeholder{next(_placeholders)}", terms.INT)
            for _ in range(sort.arity)
        ]
        return terms.abstract(parameters, as_term(value(*parameters), terms.Sort(sort.result)))
    if isinstance(value, bool):
        return terms.operate("true") if value else ~terms.operate("true")
    term = value if isinstance(value, terms.Term) else terms.number(cast(int, value))
    return terms.operate("to_real", term) if (term.sort, sort) == (terms.INT, terms.REAL) else term


def alike(*values: Value) -> list["Term"]:
    """The values as terms, all Real if one of them is."""
    plain = [as_term(value) for value in values]
    widest = terms.REAL if any(term.sort == terms.REAL for term in plain) else None
    return [as_term(term, widest) for term in plain]


def call(symbol: "Symbol", *arguments: Argument) -> "Term":
    if len(arguments) != len(symbol.parameters):
        raise Malformed(f"{symbol.name} takes {len(symbol.parameters)} arguments")
    return terms.operate(symbol, *map(as_term, arguments, symbol.parameters))


@cache
def inverse() -> "Symbol":
    """1/x. It is a plain symbol with an axiom, so that no solver is ever asked to divide."""
    return terms.Symbol("inverse", (terms.REAL,), terms.REAL)


def _infix(op: str, swapped: bool = False) -> Callable[["Notation", Value], "Term"]:
    def method(left: "Notation", right: Value) -> "Term":
        return terms.operate(op, *(alike(right, left) if swapped else alike(left, right)))

    return method


class Notation:
    __add__, __radd__ = _infix("+"), _infix("+", swapped=True)
    __sub__, __rsub__ = _infix("-"), _infix("-", swapped=True)
    __mul__, __rmul__ = _infix("*"), _infix("*", swapped=True)
    __lt__, __gt__ = _infix("<"), _infix("<", swapped=True)
    __le__, __ge__ = _infix("<="), _infix("<=", swapped=True)
    __and__, __or__ = _infix("and"), _infix("or")

    def __eq__(self, other: Value) -> "Term":  # type: ignore[override]
        return terms.operate("=", *alike(self, other))

    def __ne__(self, other: Value) -> "Term":  # type: ignore[override]
        return ~(self == other)

    __hash__ = object.__hash__

    def __invert__(self) -> "Term":
        return terms.operate("not", as_term(self))

    def __neg__(self) -> "Term":
        return 0 - self

    def __truediv__(self, other: Value) -> "Term":
        if isinstance(other, int | Fraction) and other:
            return self * (1 / Fraction(other))
        return self * call(inverse(), other)

    def __rtruediv__(self, other: Value) -> "Term":
        return as_term(other) / self

    def __pow__(self, exponent: int) -> "Term":
        if type(exponent) is not int or exponent < 1:
            raise Malformed("an exponent must be a positive Python integer")
        return as_term(self) if exponent == 1 else self ** (exponent - 1) * self

    def __call__(self, *arguments: Value) -> "Term":
        return terms.apply(as_term(self), [as_term(argument) for argument in arguments])

    def __bool__(self) -> bool:
        raise Malformed("a term has no truth value: write & | ~, and split chains like a < b < c")
