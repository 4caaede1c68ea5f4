"""Polynomial inequalities that are plain once multiplied out."""

from fractions import Fraction
from math import prod

import sympy

from highway_verify.audit.evaluate import evaluate
from highway_verify.theories.syntax import subterms

from ..vocabulary import *

x, y, gap = Real("x"), Real("y"), Real("gap")


def by_positive_coefficients(name: str, inequality: Term, *variables: Term) -> Theorem:
    """SymPy multiplies out the difference of the two sides, and the kernel checks its answer."""
    low, high = sides_of(inequality)
    symbols = sympy.symbols([str(variable.head) for variable in variables])
    expanded = sympy.Poly(evaluate(high - low, dict(zip(variables, symbols, strict=True))), symbols)
    total = real(0)
    for powers, coefficient in expanded.terms():
        factors = (v for v, power in zip(variables, powers, strict=True) for _ in range(power))
        total += prod(factors, start=real(Fraction(coefficient.p, coefficient.q)))

    signs = {
        op: prove(f"{op} keeps the sign", Implies((x >= 0) & (y >= 0), result >= 0))
        for op, result in (("+", x + y), ("*", x * y))
    }
    by_gap = prove("a gap orders two numbers", Implies((y - x == gap) & (gap >= 0), x <= y))
    parts = [(part.head, part.args) for part in subterms(total) if part.head in signs]
    by = [
        prove(f"{name}: multiplied out", high - low == total),
        *(signs[str(op)].at(x=one, y=other) for op, (one, other) in parts),
        by_gap.at(x=low, y=high, gap=total),
    ]
    return prove(name, Implies(And(*(variable >= 0 for variable in variables)), inequality), by)
