"""The algebra in the paper's proof of Theorem 3.1, and the slips in it."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from inspect import unwrap

import sympy

from highway_verify.algorithms.line_random import line_random
from highway_verify.audit.algebra import algebra, same
from highway_verify.audit.claim import Note
from highway_verify.audit.evidence import Witness
from highway_verify.audit.searches import every_instance, shown_by
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import payments
from highway_verify.spaces.space import Space

from .models.binding import best_prices, expected, optimum

_x, _s, _l = sympy.symbols("x s l", positive=True)
_f = (_x + 1) * (3 * _l - 2 * _x + 2)
_gap = _f.subs(_x, _l) - _f.subs(_x, _s)


def _some_valuation_gives_nothing(instance: Instance) -> bool:
    return 0 in payments(instance, best_prices(instance))


def _fails_on_halves(whole: Instance) -> Iterator[Witness]:
    instance = whole.with_customers(
        replace(c, valuation=Fraction(c.valuation, 2)) for c in whole.customers
    )
    s, l = instance.valuation_range
    mean, best = expected(unwrap(line_random), instance), optimum(instance)
    if best > (bound := max(Fraction(3 * l, s), Fraction(6))) * mean:
        arithmetic = (
            f"Unscaled, with integer partial sums up to l = {show(l)}, the expected profit is "
            f"{show(mean)}. The optimum, {show(best)}, is more than {show(bound)} times that."
        )
        yield Witness(instance, (arithmetic,), {})


WITH_HALVES = every_instance(
    "With every valuation halved", Space("line", 2, 2, range(1, 5)), _fails_on_halves
)
CHECKS = [
    algebra("f(l) - f(s) = (l - 2s)(l - s).", lambda: [same(_gap, (_l - 2 * _s) * (_l - _s))]),
    algebra(
        "On [s, l], f exceeds its chord by 2(x - s)(l - x), so it is least at an end.",
        lambda: [
            same(_f - _f.subs(_x, _s) - _gap * (_x - _s) / (_l - _s), 2 * (_x - _s) * (_l - _x))
        ],
    ),
]
NOTES = [
    Note(
        "The proof calls f(x) = (x + 1)(3l - 2x + 2) convex. It is concave, which is what the "
        "step needs.",
        algebra("The second derivative of f is -4.", lambda: [same(_f.diff(_x, 2), -4)]),
    ),
    Note(
        "The proof has f(l) < f(s) for s <= l < 2s. At s = l the two are equal.",
        algebra("f(l) - f(s) is 0 at s = l.", lambda: [same(_gap.subs(_s, _l), 0)]),
    ),
    Note(
        "The proof divides by Opt^x, which can be 0. Multiplying out avoids that.",
        shown_by(
            "Opt^x is 0 for some x", Space("line", 1, 2, range(1, 4)), _some_valuation_gives_nothing
        ),
    ),
    Note("Valuations must be integers, which the paper never states."),
]
