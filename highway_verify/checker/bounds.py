"""The checker's own reading of a bound: arithmetic over r, s, l and n, never run as code."""

import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from math import ceil, floor

from . import enclosures
from .enclosures import Interval, TooWide, Undefined
from .errors import Unreadable
from .fields import brief
from .instances import Instance

MAX_LENGTH = 500
MAX_NESTING = 50
PRECISIONS = (40, 120, 400)

_NUMBER = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|[A-Za-z][A-Za-z0-9]*|\*\*|\S")
_FUNCTIONS: dict[str, Callable[[Interval, int], Interval]] = {
    "ln": enclosures.ln,
    "log2": enclosures.log2,
    "sqrt": enclosures.sqrt,
    "H": enclosures.harmonic,
    "ceil": lambda x, _: (Fraction(ceil(x[0])), Fraction(ceil(x[1]))),
    "floor": lambda x, _: (Fraction(floor(x[0])), Fraction(floor(x[1]))),
}


def enclosures_on(text: str, instance: Instance) -> Iterator[Interval]:
    """s and l range over the positive valuations, and m and k over every customer."""
    valuations = [c.valuation for c in instance.customers if c.valuation > 0]
    people = sum(c.count for c in instance.customers)
    longest = max(len(c.bundle) for c in instance.customers)
    return enclosures_of(
        text, min(valuations), max(valuations), instance.items, m=people, k=longest
    )


def enclosures_of(text: str, s: Fraction, l: Fraction, n: int, **more: int) -> Iterator[Interval]:
    """Ever narrower intervals around the bound's value."""
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"the bound is over the limit of {MAX_LENGTH} characters")
    variables = {"r": s / l, "s": s, "l": l, "n": Fraction(n)}
    variables |= {name: Fraction(value) for name, value in more.items()}
    for digits in PRECISIONS:
        try:
            yield _Evaluator(text, variables, digits).whole()
        except TooWide:
            continue
        except Undefined as error:
            raise Unreadable(f"the bound {brief(text)} has no value here: {error}") from None


class _Evaluator:
    """Recursive descent. A power binds tighter than a sign, and groups to the right."""

    def __init__(self, text: str, variables: Mapping[str, Fraction], digits: int) -> None:
        self.text, self.variables, self.digits = text, variables, digits
        self.tokens = ["", *reversed(_TOKEN.findall(text))]
        self.depth = 0

    def take(self, *options: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in options else None

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            raise self.unexpected()

    def unexpected(self) -> Unreadable:
        found = brief(self.tokens[-1]) if self.tokens[-1] else "end"
        return Unreadable(f"the bound {brief(self.text)} has an unexpected {found}")

    def whole(self) -> Interval:
        value = self.sum()
        self.expect("")
        return value

    def sum(self) -> Interval:
        value = self.product()
        while operator := self.take("+", "-"):
            term = self.product()
            value = enclosures.add(value, term if operator == "+" else enclosures.negate(term))
        return value

    def product(self) -> Interval:
        value = self.signed()
        while operator := self.take("*", "/"):
            by = self.signed()
            value = enclosures.multiply(value, by if operator == "*" else enclosures.invert(by))
        return value

    def signed(self) -> Interval:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise Unreadable(f"the bound is nested more than {MAX_NESTING} deep")
        if sign := self.take("+", "-"):
            value = self.signed() if sign == "+" else enclosures.negate(self.signed())
        else:
            value = self.atom()
            if self.take("^", "**"):
                value = enclosures.power(value, self.signed(), self.digits)
        self.depth -= 1
        return value

    def atom(self) -> Interval:
        if name := self.take(*self.variables):
            return self.variables[name], self.variables[name]
        if _NUMBER.fullmatch(self.tokens[-1]):
            number = Fraction(self.tokens.pop())
            return number, number
        if self.take("e"):
            return enclosures.exp((Fraction(1), Fraction(1)), self.digits)
        function = self.take(*_FUNCTIONS, "min", "max")
        self.expect("(")
        value = self.sum()
        if function in ("min", "max"):
            pick = min if function == "min" else max
            while self.take(","):
                other = self.sum()
                value = pick(value[0], other[0]), pick(value[1], other[1])
        elif function:
            value = _FUNCTIONS[function](value, self.digits)
        self.expect(")")
        return value
