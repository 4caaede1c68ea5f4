"""The checker's own reading of a bound: arithmetic over r, s, l and n, never run as code."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction

from . import enclosures
from .enclosures import Interval, TooWide, Undefined
from .errors import Unreadable
from .fields import brief

MAX_LENGTH = 500
MAX_NESTING = 50
PRECISIONS = (40, 120, 400)

_NUMBER = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|[a-z]+|\*\*|\S")


def enclosures_of(text: str, s: Fraction, l: Fraction, n: int) -> Iterator[Interval]:
    """Ever narrower intervals around the bound's value."""
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"the bound is over the limit of {MAX_LENGTH} characters")
    variables = {"r": s / l, "s": s, "l": l, "n": Fraction(n)}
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
        function = self.take("ln", "sqrt", "min", "max")
        self.expect("(")
        value = self.sum()
        if function in ("min", "max"):
            pick = min if function == "min" else max
            while self.take(","):
                other = self.sum()
                value = pick(value[0], other[0]), pick(value[1], other[1])
        elif function:
            value = (enclosures.ln if function == "ln" else enclosures.sqrt)(value, self.digits)
        self.expect(")")
        return value
