"""Lines in the spread ln(1/r) that lie under or over a form, on one range of the spread."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from functools import cache
from itertools import product as pairs

from highway_verify.kernel.rules import Theorem
from highway_verify.theories.logarithms import (
    above_ln,
    below_ln,
    ln_at_least,
    ln_at_most,
    ln_below_any_tangent,
    ln_keeps_order,
    ln_of_one,
)
from highway_verify.theories.proving import Facts, flattened

from .forms import Atom, Form, Monomial, constant, form_of, log_of, term_of
from .lemmas import logarithm_facts, outweighed, product_near_corner, reciprocals_turn_order

UNDER, OVER = 1, -1
_GREATEST_EXPONENT = 100


@dataclass(frozen=True)
class Line:
    """height + slope * spread, and the facts from which it bounds what it was made for."""

    height: Fraction
    slope: Fraction = Fraction(0)
    facts: Facts = ()

    def at(self, spread: Fraction) -> Fraction:
        return self.height + self.slope * spread

    def given(self, *facts: Theorem | Facts) -> "Line":
        return Line(self.height, self.slope, [self.facts, *facts])


@dataclass(frozen=True)
class _IfNeeded:
    """Facts that cost a solver step, which most of the lines that are tried never need."""

    make: Callable[[], Facts]

    def __iter__(self) -> Iterator[Theorem]:
        return flattened(self.make())


def _enclosed(value: Fraction, side: int) -> Line:
    if side == UNDER:
        return Line(below_ln(value), facts=_IfNeeded(lambda: ln_at_least(value)))
    return Line(above_ln(value), facts=_IfNeeded(lambda: [ln_at_most(value)]))


@cache
def _near_exp(exponent: Fraction, side: int) -> Fraction | None:
    """A short rational on this side of e^exponent, by a margin that an enclosure can show."""
    if side * exponent < -_GREATEST_EXPONENT:
        return None
    if not exponent:
        return Fraction(1)
    exponent = side * min(side * exponent, Fraction(_GREATEST_EXPONENT))
    exponent -= side * Fraction(1, 10**11) * (2 + exponent**2)
    return Fraction(Context(13).exp(Context(20).divide(*exponent.as_integer_ratio())))


@dataclass(frozen=True)
class Piece:
    """The spreads from `start` to `end`, which may be endless."""

    start: Fraction = Fraction(0)
    end: Fraction | None = None

    def not_negative(self, form: Form) -> Facts | None:
        for smaller, facts in self._weakenings(form):
            if (least := self.extreme(smaller, UNDER)) and least.height >= 0:
                return [facts, least.facts]
        return None

    def positive(self, form: Form) -> Facts | None:
        for part, _, facts in self.positive_parts(form):
            return [facts, logarithm_facts(part)]
        least = self.extreme(form, UNDER)
        return [least.facts] if least and least.height > 0 else None

    def positive_parts(self, form: Form) -> Iterator[tuple[Monomial, Form, Facts]]:
        """Each term that has a logarithm and is at most the whole form."""
        for product, c in form.coefficients.items():
            if product and c > 0 and log_of(product):
                part = form_of(product).scaled(c)
                if facts := self.not_negative(form - part):
                    yield product, part, facts

    def _weakenings(self, form: Form) -> Iterator[tuple[Form, Facts]]:
        """No line lies over 1/r for all r, so it is also set against whatever grows as fast."""
        yield form, ()
        logs = {p: log for p in form.coefficients if p and (log := log_of(p)) is not None}
        for loss, gain in pairs(logs, logs):
            if not form.coefficients[loss] < 0 < form.coefficients[gain]:
                continue
            lead = self.extreme(logs[gain] - logs[loss], UNDER)
            if lead and (times := _near_exp(lead.height, UNDER)):
                traded = form_of(gain).scaled(1 / times) - form_of(loss)
                law = outweighed().at(a=times, x=term_of(loss), y=term_of(gain))
                facts = [lead.facts, _enclosed(times, OVER).facts, logarithm_facts(gain)]
                smaller = form + traded.scaled(form.coefficients[loss])
                yield smaller, [facts, logarithm_facts(loss), [law]]

    def extreme(self, form: Form, side: int) -> Line | None:
        """A level line on this side of the form."""
        if not (line := self.line(form, side)):
            return None
        spread = self.start if side * line.slope >= 0 else self.end
        return None if spread is None else Line(line.at(spread), facts=line.facts)

    def line(self, form: Form, side: int) -> Line | None:
        total = Line(Fraction(0))
        for product, c in form.coefficients.items():
            if not (part := _best_line(self, product, side if c > 0 else -side)):
                return None
            height, slope = total.height + c * part.height, total.slope + c * part.slope
            total = Line(height, slope, [total.facts, part.facts])
        return total

    def candidates(self, product: Monomial, side: int) -> Iterable[Line | None]:
        if not product:
            return [Line(Fraction(1))]
        if (log := log_of(product)) is not None:
            return self._exponential(product, log, side)
        if len(product) > 1:
            return self._product(product[:1], product[1:], side)
        atom, exponent = product[0]
        return self._atom(atom, side) if exponent > 0 else self._reciprocal(form_of(atom), side)

    def _exponential(self, product: Monomial, log: Form, side: int) -> Iterator[Line]:
        term, facts = term_of(product), logarithm_facts(product)
        if side == UNDER:
            yield Line(Fraction(0), facts=facts)
        if (end := self.extreme(log, side)) and (level := _near_exp(end.height, side)):
            order = [ln_keeps_order().at(x=level, y=term), ln_keeps_order().at(x=term, y=level)]
            yield Line(level).given(facts, end.facts, _enclosed(level, -side).facts, order)
        under = self.line(log, UNDER) if side == UNDER else None
        if under and (touch := _near_exp(under.at(self.start), UNDER)):
            ln_touch, law = _enclosed(touch, OVER), ln_below_any_tangent().at(x=term, y=touch)
            tangent = Line(touch * (1 + under.height - ln_touch.height), touch * under.slope)
            yield tangent.given(facts, under.facts, ln_touch.facts, law)

    def _product(self, left: Monomial, right: Monomial, side: int) -> Iterator[Line]:
        for end in (UNDER, OVER):
            a, b = self.extreme(form_of(left), end), self.extreme(form_of(right), end * side)
            if not (a and b):
                continue
            plane = form_of(left).scaled(b.height) + form_of(right).scaled(a.height)
            if line := self.line(plane - constant(a.height * b.height), side):
                law = product_near_corner(side == UNDER)
                corner = law.at(x=term_of(left), y=term_of(right), a=a.height, b=b.height)
                yield line.given(a.facts, b.facts, corner)

    def _reciprocal(self, form: Form, side: int) -> Iterator[Line]:
        if not (least := self.extreme(form, UNDER)) or least.height <= 0:
            return
        end = least if side == OVER else self.extreme(form, OVER)
        a = (end or least).height
        law = reciprocals_turn_order().at(x=form.term, a=a, b=1 / a)
        yield Line(1 / a if end else Fraction(0)).given(least.facts, (end or least).facts, law)

    def _atom(self, atom: Atom, side: int) -> Iterator[Line | None]:
        yield from (self.line(form, side) for form in (atom.lower if side == UNDER else atom.upper))
        match atom.kind:
            case "spread":
                yield Line(Fraction(0), Fraction(1))
            case "reciprocal":
                yield from self._reciprocal(atom.operands[0], side)
            case "ln":
                yield self._ln(atom.operands[0], side)
            case "min" | "max" if (atom.kind == "min") == (side == UNDER):
                yield self._envelope(atom.operands, side)

    def _ln(self, form: Form, side: int) -> Line | None:
        least, end = self.extreme(form, UNDER), self.extreme(form, side)
        if not (least and end) or least.height <= 0:
            return None
        low, high = (end.height, form.term)[::side]
        order = ln_keeps_order().at(x=low, y=high)
        return _enclosed(end.height, side).given(least.facts, end.facts, order, ln_of_one())

    def _envelope(self, forms: Iterable[Form], side: int) -> Line | None:
        """One line on this side of all the forms."""
        found = [self.line(form, side) for form in forms]
        if None in found:
            return None
        lines, pick = [line for line in found if line], min if side == UNDER else max
        first = pick(line.at(self.start) for line in lines)
        if self.end is None or self.end == self.start:
            slope = pick(line.slope for line in lines)
        else:
            slope = (pick(line.at(self.end) for line in lines) - first) / (self.end - self.start)
        return Line(first - slope * self.start, slope, [line.facts for line in lines])


@cache
def _best_line(piece: Piece, product: Monomial, side: int) -> Line | None:
    def closeness(line: Line) -> tuple[Fraction, ...]:
        if piece.end is None:
            return side * line.slope, side * line.at(piece.start)
        return (side * line.at((piece.start + piece.end) / 2),)

    return max(filter(None, piece.candidates(product, side)), key=closeness, default=None)
