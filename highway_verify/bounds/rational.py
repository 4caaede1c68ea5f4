"""A bound's value where it simplifies to a rational, as sqrt(2)^2 does. No interval shows that."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil, floor
from typing import Any

from highway_verify.bounds.expression import Node
from highway_verify.bounds.harmonic import EXACT_TERMS
from highway_verify.bounds.intervals import Interval, UndefinedError, enclose

_MOST_HARMONIC_TERMS = 100_000
_DIGITS = 300


def rational_value(tree: Node, variables: Mapping[str, Fraction]) -> Fraction | None:
    """Long harmonic numbers mostly cancel, as in H(l) - H(s), so they are first left as symbols."""
    value = _value(tree, variables, EXACT_TERMS)
    return _value(tree, variables, _MOST_HARMONIC_TERMS) if value is None else value


def _reciprocals(after: int, last: int) -> Fraction:
    """1/(after + 1) + ... + 1/last, by halves, which keeps the numbers short for longer."""
    if last - after <= 1:
        return Fraction(last - after, last or 1)
    middle = (after + last) // 2
    return _reciprocals(after, middle) + _reciprocals(middle, last)


def _value(tree: Node, variables: Mapping[str, Fraction], most_terms: int) -> Fraction | None:
    import sympy

    symbols = {0: sympy.Integer(0)}

    def harmonic(x: int) -> Any:
        near = next((known for known in symbols if abs(x - known) <= most_terms), x)
        rest = _reciprocals(near, x) if near <= x else -_reciprocals(x, near)
        base = symbols.setdefault(near, sympy.Symbol(f"H{near}"))
        return base + sympy.Rational(*rest.as_integer_ratio())

    def ln(x: Any) -> Any:
        return sympy.expand_log(sympy.log(x), factor=True)

    operations = {
        "+": sympy.Add,
        "-": lambda x, y: x - y,
        "neg": lambda x: -x,
        "*": sympy.Mul,
        "/": lambda x, y: x / y,
        "^": sympy.Pow,
        "ln": ln,
        "log2": lambda x: ln(x) / ln(2),
        "sqrt": sympy.sqrt,
        "min": sympy.Min,
        "max": sympy.Max,
        "e": lambda: sympy.E,
    }

    def rational(node: Node) -> Fraction | None:
        value = build(node)
        if not isinstance(value, sympy.Rational) and sympy.count_ops(value) <= 20:
            value = sympy.simplify(value)
        return Fraction(int(value.p), int(value.q)) if isinstance(value, sympy.Rational) else None

    def rounded(node: Node, upward: bool) -> int:
        """SymPy's own rounding rests on floating point."""
        points = {name: Interval.at(value) for name, value in variables.items()}
        low, high = (ceil(x) if upward else floor(x) for x in enclose(node, points, _DIGITS))
        if low == high:
            return low
        if (value := rational(node)) is None:
            raise ValueError
        return ceil(value) if upward else floor(value)

    def build(node: Node) -> Any:
        if node.kind in operations:
            return operations[node.kind](*map(build, node.operands))
        if not node.operands:
            return sympy.Rational(*variables.get(node.kind, node.value).as_integer_ratio())
        whole = rounded(node.operands[0], upward=node.kind == "ceil")
        return harmonic(whole) if node.kind == "H" else sympy.Integer(whole)

    try:
        return rational(tree)
    except (ValueError, TypeError, UndefinedError):  # Min and Max refuse what they cannot order.
        return None
