"""A bound's value where it simplifies to a rational, as sqrt(2)^2 does. No interval shows that."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil, floor
from typing import Any

from highway_verify.bounds.expression import Node
from highway_verify.bounds.intervals import Interval, UndefinedError, enclose

_MOST_HARMONIC_TERMS = 100_000
_DIGITS = 300


def rational_value(tree: Node, variables: Mapping[str, Fraction]) -> Fraction | None:
    import sympy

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
        if node.kind != "H":
            return sympy.Integer(whole)
        return sympy.harmonic(whole) if whole <= _MOST_HARMONIC_TERMS else sympy.Symbol(f"H{whole}")

    try:
        return rational(tree)
    except (ValueError, TypeError, UndefinedError):  # Min and Max refuse what they cannot order.
        return None
