"""What the text of a bound means, as a term.

The kernel has ln and no exp. So e, a root or a power that is not whole is a variable, which a
hypothesis fixes by its logarithm.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias, cast

from highway_verify.bounds.expression import Node
from highway_verify.kernel.terms import Term, number
from highway_verify.theories.arithmetic import Harmonic
from highway_verify.theories.foundations import ln
from highway_verify.theories.parts import operand_of
from highway_verify.theories.syntax import (
    And,
    Implies,
    Int,
    Real,
    conjuncts,
    floor,
    larger,
    real,
    smaller,
)

from .market import OPTIMUM, r
from .notions import l, m, n, s
from .plans import Meaning

# k, the length of the longest bundle, may be any number from 1 on, which covers the true one.
e, longest = Real("e"), Int("longest")
SIZES = {"n": n, "m": m, "k": longest}
# The base and exponent of each variable that stands for a power, and None for e.
Powers: TypeAlias = dict[Term, tuple[Term, Term] | None]
_LONGEST_PRODUCT = 6


class BoundTerm:
    """`term` is the bound wherever the `hypotheses` hold.

    They hold of the true values on every instance that has a customer.
    """

    def __init__(self, bound: Node | Term) -> None:
        self.powers: Powers = {}
        self.term = bound if isinstance(bound, Term) else self._read(bound)

    def holds_for(self, meaning: Meaning) -> Term:
        """The statement that a plan has this ratio."""
        known = set(conjuncts(meaning.setting))
        given = And(meaning.setting, *(each for each in self.hypotheses if each not in known))
        return Implies(given, OPTIMUM <= self.term * meaning.expected)

    @property
    def hypotheses(self) -> list[Term]:
        parts = [part for pair in self.powers.values() for part in pair or ()]
        used = self.term.variables.union(*(part.variables for part in parts))
        sizes = [size >= 1 for size in SIZES.values() if size in used]
        return sizes + [_fixing(power, parts) for power, parts in self.powers.items()]

    def _read(self, node: Node) -> Term:
        if node.kind == "number":
            return number(node.value)
        if node.kind == "e":
            self.powers[e] = None
            return e
        if not node.operands:
            return real({"r": r, "s": s, "l": l, **SIZES}[node.kind])
        parts = [self._read(operand) for operand in node.operands]
        x, y = parts[0], parts[-1]
        match node.kind:
            case "+" | "-" | "*" | "/" | "neg":
                return _arithmetic(node.kind, x, y)
            case "^" | "sqrt":
                return self._power(x, y if node.kind == "^" else number(Fraction(1, 2)))
            case "ln" | "log2":
                return ln(x) if node.kind == "ln" else ln(x) / ln(Fraction(2))
            case "floor" | "ceil":
                return real(floor(x)) if node.kind == "floor" else -real(floor(-x))
            case "H":
                return Harmonic(operand_of(x) if x.head == "to_real" else floor(x))
            case "max":
                return larger(*parts)
            case "min":
                return reduce(smaller, parts)
        raise ValueError(f"a bound has no {node.kind}")

    def _power(self, base: Term, exponent: Term) -> Term:
        whole = exponent.head if exponent.kind == "number" else None
        if whole in range(-_LONGEST_PRODUCT, _LONGEST_PRODUCT + 1):
            times, one = int(cast(Fraction, whole)), number(Fraction(1))
            product = reduce(lambda x, y: _arithmetic("*", x, y), [base] * abs(times), one)
            return product if times >= 0 else _arithmetic("/", one, product)
        for power, parts in self.powers.items():
            if parts and parts[0] is base and parts[1] is exponent:
                return power
        power = Real(f"power{len(self.powers)}")
        self.powers[power] = base, exponent
        return power


def _fixing(power: Term, parts: tuple[Term, Term] | None) -> Term:
    if parts is None:
        return (e > 0) & (ln(e) == 1)
    base, exponent = parts
    exactly = (power > 0) & (ln(power) == exponent * ln(base))
    return ((base < 0) | (power >= 0)) & ((base <= 0) | exactly)


def _arithmetic(kind: str, x: Term, y: Term) -> Term:
    """Numbers are worked out, so that 9/2 is a coefficient and not a quotient."""
    a, b = (part.head if part.kind == "number" else part for part in (x, y))
    if kind == "/" and y.kind == "number" and not b:
        return x / y
    return real(_OPERATIONS[kind](a, b))


_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "neg": lambda a, _: -a,
}
