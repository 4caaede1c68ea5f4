"""A false twin for a ratio of any plan, and the example on which it is false."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from itertools import accumulate, pairwise, product
from math import floor, prod
from operator import sub
from typing import Any

from highway_verify.audit.evaluate import Values, evaluate
from highway_verify.audit.proof import Twin
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.steps.plan import DrawnSums
from highway_verify.theories.foundations import LN, Expect

from ..definitions.bounds import BoundTerm, longest
from ..definitions.market import TOPOLOGY, better
from ..definitions.notions import item, n
from ..definitions.plans import Meaning
from ..tie.binding import values_on

_MOST_OUTCOMES = 4_000
_EXAMPLES = {
    "line": Instance.line(1, [(1, 1, 1)]),
    "cycle": Instance.cycle(1, [(1, 1, 1)]),
    "tree": Instance.tree([(1, 2)], [(1, 2, 1)]),
}
_DIGITS = Context(40)
_Outcomes = list[tuple[int, Fraction]]


def twin_of(meaning: Meaning, bound: BoundTerm) -> Twin:
    """The bound gives way to a number 1% below the true ratio on one item and one customer."""
    topology = meaning.plan.topology
    values = values_on(meaning, _EXAMPLES[topology]) | {longest: 1}
    outcomes = _outcomes(meaning)
    sizes = [evaluate(source.space.size, values) for source in meaning.sources]
    if prod(len(outcomes.get(size, ())) or size for size in sizes) > _MOST_OUTCOMES:
        # With no items there is one outcome, however many draws the plan takes.
        values |= {n: -1, item: lambda *_: 9, better: lambda _: 1}
        values = with_powers(bound, values)
        return Twin("a bundle may hold items that do not exist", TOPOLOGY[topology], True, values)

    def expect(quantity: Callable[[int], Any], weight: Callable[[int], Any], size: int) -> Any:
        points = outcomes.get(size) or [(point, weight(point)) for point in range(size)]
        return sum(chance * quantity(point) for point, chance in points)

    values[Expect.symbol] = expect
    values = with_powers(bound, values)
    short = Fraction(floor(99 / Fraction(evaluate(meaning.expected, values) or 1)), 100)
    claimed = bound.term * meaning.expected
    return Twin(f"{show(short)} in place of the bound", claimed, short * meaning.expected, values)


def _outcomes(meaning: Meaning) -> dict[int, _Outcomes]:
    """By a sample space's size, one point and the whole chance for each price of the one item."""
    by_total: dict[int, list[list[int]]] = defaultdict(list)
    for step in meaning.plan.draws:
        if isinstance(step, DrawnSums) and step.turn is None:
            levels = step.top + 1 if isinstance(step.top, int) else 2
            if levels > _MOST_OUTCOMES // 4:
                continue
            ends = list(accumulate(step.weights or [1] * levels))
            by_total[ends[-1]].append(ends)
    outcomes = {}
    for total, ladders in by_total.items():
        cuts = sorted({0}.union(*ladders))
        blocks = [(a, b - a, [bisect_right(e, a) for e in ladders]) for a, b in pairwise(cuts)]
        classes: dict[tuple[int, ...], list[int]] = {}
        for (one, some, lower), (other, more, upper) in product(blocks, blocks):
            price = tuple(map(sub, upper, lower))
            classes.setdefault(price, [one + total * other, 0])[1] += some * more
        outcomes[total**2] = [(at, Fraction(ways, total**2)) for at, ways in classes.values()]
    return outcomes


def with_powers(bound: BoundTerm, given: Values) -> dict[Term | Symbol, Any]:
    """Rationals stand in for ln, e and the powers. The twin's own ratio needs none of them."""
    values = dict(given)
    logs: dict[Fraction, Fraction] = {}
    values[LN] = lambda x: logs.get(x) or (Fraction(_DIGITS.ln(_decimal(x))) if x > 0 else 0)
    for position, (power, parts) in enumerate(bound.powers.items(), 1):
        log = Fraction(1)
        if parts:
            base, exponent = (evaluate(part, values) for part in parts)
            if base <= 0:
                values[power] = int(base == exponent == 0)
                continue
            log = exponent * values[LN](base)
        # The nudge gives each power a value of its own, whose ln can then be exact.
        nudge = 1 + Fraction(position if log else 0, 10**30)
        values[power] = Fraction(_DIGITS.exp(_decimal(log))) * nudge
        logs[values[power]] = log
    return values


def _decimal(value: Fraction) -> Decimal:
    return _DIGITS.divide(*value.as_integer_ratio())
