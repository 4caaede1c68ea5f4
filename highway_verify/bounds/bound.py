"""A claimed bound on Opt/E, as a function of r, s, l and n, and exact decisions about it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, Protocol

from highway_verify.bounds.expression import Node, parse
from highway_verify.bounds.intervals import Interval, UndefinedError, enclose
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show

_PRECISIONS = (30, 100, 300)


class Sizes(Protocol):
    """What a bound needs to know of a family of instances."""

    @property
    def items(self) -> int: ...
    @property
    def customers(self) -> int: ...
    @property
    def valuations(self) -> Sequence[int]: ...
    @property
    def single_valuation(self) -> bool: ...


@dataclass(frozen=True)
class Bound:
    """Make one with `parse_bound`. Where it has no value, each method raises `InputError`."""

    text: str
    tree: Node = field(compare=False, repr=False)

    def enclosure(self, s: Number, l: Number, n: int) -> Interval:
        """Rationals `low <= value <= high`, equal or in agreement to some 28 digits."""
        return _enclosure(self, s, l, n, _PRECISIONS[0])

    def holds(self, optimum: Number, expected: Number, s: Number, l: Number, n: int) -> bool | None:
        """Whether `optimum <= bound * expected`, or None if that cannot be decided.

        A positive optimum against an expectation of 0 or less breaks every bound.
        """
        self.enclosure(s, l, n)
        if expected <= 0:
            return optimum <= 0
        ratio = Fraction(optimum) / expected
        for digits in _PRECISIONS:
            low, high = _enclosure(self, s, l, n, digits)
            if not low < ratio <= high:
                return ratio <= low
        value = _rational_value(self, s, l, n)
        return None if value is None else ratio <= value

    def holds_on(self, instance: Instance, optimum: Number, expected: Number) -> bool | None:
        """`holds`, with the s, l and n of an instance."""
        s, l = instance.reduced().valuation_range
        return self.holds(optimum, expected, s, l, instance.items)

    def require_defined(self, space: Sizes) -> None:
        """Raise `InputError` unless the bound has a value on every instance of the space."""
        values = space.valuations
        spread = not space.single_valuation and space.customers > 1
        used = self.tree.variables()
        last = len(values) - 1 if used - {"n"} else 0
        for n in range(1, (space.items if "n" in used else 1) + 1):
            # Each box is a range of positions for s and one for l. Most are cleared whole.
            boxes = [(0, last, 0, last)]
            while boxes:
                a, b, c, d = boxes.pop()
                b, c = min(b, d), max(a, c)
                if a > b or (not spread and c > b):
                    continue
                if a == b and c == d:
                    self.enclosure(values[a], values[c], n)
                elif self._defined_on((values[a], values[b]), (values[c], values[d]), n, spread):
                    continue
                elif b - a > d - c:
                    boxes += [((a + b) // 2 + 1, b, c, d), (a, (a + b) // 2, c, d)]
                else:
                    boxes += [(a, b, (c + d) // 2 + 1, d), (a, b, c, (c + d) // 2)]

    def _defined_on(self, s: tuple[int, int], l: tuple[int, int], n: int, spread: bool) -> bool:
        r = Interval(Fraction(s[0], l[1]), Fraction(min(s[1], l[0]), l[0]))
        variables = {
            "s": Interval(*map(Fraction, s)),
            "l": Interval(*map(Fraction, l)),
            "r": r if spread else Interval.at(1),
            "n": Interval.at(n),
        }
        try:
            enclose(self.tree, variables, _PRECISIONS[0])
        except UndefinedError:
            return False
        return True


def parse_bound(text: str) -> Bound:
    """Read arithmetic over r, s, l and n, with ln, sqrt, min, max and ^ or **."""
    if not isinstance(text, str):
        raise InputError(f"a bound is text such as '4*(1 - ln(r))', not {type(text).__name__}")
    bound = Bound(text.strip(), parse(text.strip()))
    if not bound.tree.variables():
        bound.enclosure(1, 1, 1)
    return bound


def _variables(s: Number, l: Number, n: int) -> dict[str, Fraction]:
    if not 0 < s <= l:
        raise InputError(f"a bound needs 0 < s <= l, and here s = {show(s)} and l = {show(l)}")
    return {"s": Fraction(s), "l": Fraction(l), "r": Fraction(s) / l, "n": Fraction(n)}


@lru_cache(maxsize=4096)
def _enclosure(bound: Bound, s: Number, l: Number, n: int, least_digits: int) -> Interval:
    variables = {name: Interval.at(value) for name, value in _variables(s, l, n).items()}
    for digits in _PRECISIONS[_PRECISIONS.index(least_digits) :]:
        try:
            return enclose(bound.tree, variables, digits)
        except UndefinedError as error:
            failure = error
            if error.certain:
                break
    state = "is undefined" if failure.certain else "may be undefined"
    place = f" at s = {show(s)}, l = {show(l)}, n = {n}" if bound.tree.variables() else ""
    raise InputError(
        f"the bound {bound.text!r} {state}{place}: {failure} (column {failure.column})"
    )


@lru_cache(maxsize=4096)
def _rational_value(bound: Bound, s: Number, l: Number, n: int) -> Fraction | None:
    """The value, if it simplifies to a rational, as in sqrt(2)^2. No interval can show that."""
    import sympy

    variables = _variables(s, l, n)
    operations = {
        "+": sympy.Add,
        "-": lambda x, y: x - y,
        "neg": lambda x: -x,
        "*": sympy.Mul,
        "/": lambda x, y: x / y,
        "^": sympy.Pow,
        "ln": lambda x: sympy.expand_log(sympy.log(x), factor=True),
        "sqrt": sympy.sqrt,
        "min": sympy.Min,
        "max": sympy.Max,
    }

    def build(node: Node) -> Any:
        if node.operands:
            return operations[node.kind](*map(build, node.operands))
        value = variables.get(node.kind, node.value)
        return sympy.Rational(value.numerator, value.denominator)

    try:
        value = build(bound.tree)
    except (ValueError, TypeError):  # Min and Max refuse operands that they cannot order.
        return None
    if not isinstance(value, sympy.Rational) and sympy.count_ops(value) <= 20:
        value = sympy.simplify(value)
    return Fraction(int(value.p), int(value.q)) if isinstance(value, sympy.Rational) else None
