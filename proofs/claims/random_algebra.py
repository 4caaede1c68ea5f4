"""The algebra in the paper's proof of Theorem 3.1, the slips in it, and its sharper form."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random

import sympy

from highway_verify.audit.algebra import Decided, algebra, less, same
from highway_verify.audit.claim import Note
from highway_verify.audit.evidence import Witness
from highway_verify.audit.searches import every_instance, shown_by
from highway_verify.model.dag import prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import payments
from highway_verify.spaces.space import Space

from .variants import best_prices, expected, optimum

_x, _s, _l = sympy.symbols("x s l", positive=True)
_f = (_x + 1) * (3 * _l - 2 * _x + 2)
_gap = _f.subs(_x, _l) - _f.subs(_x, _s)


def _some_valuation_gives_nothing(instance: Instance) -> bool:
    return 0 in payments(instance, best_prices(instance))


def _unscaled_line_random(instance: Instance, rng: Random) -> list[Number]:
    levels = int(instance.valuation_range[1]) + 1
    return prices_from_sums(instance, [rng.randrange(levels) for _ in range(instance.items + 1)])


def _fails_on_halves(whole: Instance) -> Iterator[Witness]:
    instance = whole.with_customers(
        replace(c, valuation=Fraction(c.valuation, 2)) for c in whole.customers
    )
    s, l = instance.valuation_range
    mean, best = expected(_unscaled_line_random, instance), optimum(instance)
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


def crossover() -> Iterator[Decided]:
    for crossing, beats_cut in (("0.2537", False), ("0.2539", True)):
        sharper, cut = f"6/({crossing}*(3 - 2*{crossing}))", f"4*(1 - ln({crossing}))"
        yield less(sharper, cut) if beats_cut else less(cut, sharper)


def gain() -> Iterator[Decided]:
    r = sympy.Symbol("r", positive=True)
    yield same(3 / r - 6 / (r * (3 - 2 * r)), 3 * (1 - 2 * r) / (r * (3 - 2 * r)))


def expectation_sum() -> Iterator[Decided]:
    k, x, l = sympy.symbols("k x l", integer=True, positive=True)
    yield same(sympy.summation(k * (l - k + 1), (k, 1, x)), x * (x + 1) * (3 * l - 2 * x + 2) / 6)
