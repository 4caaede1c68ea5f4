"""What both lower bounds share: single items pay in full, and close estimates give a ratio."""

from dataclasses import dataclass

from highway_verify.theories.every import every_in

from ..definitions.market import is_interval
from ..definitions.tight_statements import (
    IsInstance,
    N,
    Shortfall,
    SingleItems,
    c,
    nobody_has,
    ratio,
)
from ..lemmas.market import payments
from ..vocabulary import *

# e stands for the shortfall.
e = Real("e")
SMALL = (e > 0) & (e <= 1)


def sells_in_full(family: SingleItems) -> Term:
    """The family is an instance, and its prices earn the sum of all valuations."""
    return family.of(And(IsInstance(), LINE & VALUATIONS, OPTIMUM == TOTAL_VALUATION))


@cache
def _single_items_sell() -> Theorem:
    name, lowest, highest = "single items sell in full", Int("lowest"), Int("highest")
    family = SingleItems(n, m, Int("wanted", 1), Int("price", 1))
    in_range = Every(
        lambda j: between(1, family.wanted(j), n) & between(s, family.valuation(j), l), m
    )
    ends = ((lowest, s), (highest, l))
    given = And(
        *(n >= 1, between(1, s, l), in_range),
        *(below(j, m) & (family.valuation(j) == end) for j, end in ends),
    )

    one_item = for_each(name, And(), every_in(family.of(is_interval(j))))
    own_price = [Sum.equation.at(f=lambda _: family.valuation(j), size=size) for size in (0, 1)]
    paid = family.of(payments(better) == TOTAL_VALUATION)
    by: Facts = [
        for_each(name, given, every_in(family.of(LINE)), one_item, each=j),
        for_each(name, given, every_in(family.of(VALUATIONS))),
        [specialised(family.of(nobody_has(end)), j) for j, end in ends],
        termwise(name, given, paid, own_price, [Pay, BundlePrice], each=j),
    ]
    return prove(name, Implies(given, sells_in_full(family)), by, [IsInstance, Profit])


def selling(
    name: str, given: Term, family: SingleItems, lowest: Value, highest: Value, *by: Theorem
) -> Facts:
    """Facts toward `sells_in_full`, where `by` keeps the item and valuation of j in range.

    It remains to show that the customers `lowest` and `highest` have the valuations s and l.
    """
    law = _single_items_sell().at(
        n=family.items,
        m=family.customers,
        wanted=family.wanted,
        price=family.price,
        lowest=lowest,
        highest=highest,
    )
    return [law, for_each(name, given, every_in(hypothesis_of(law)), by, each=j)]


@cache
def shortfall_is_small() -> Theorem:
    gap = Shortfall(c, ratio)
    by: Facts = [
        [dividing_by(ratio), equally_scaled(c, ratio / ratio, 1), scaled(1 / ratio, 0, c)],
        [equally_scaled(ratio, gap, 1 - c / ratio), scaled(ratio, gap, 0)],
    ]
    statement = Implies((c >= 0) & (c < ratio), And(gap > 0, gap <= 1, c == (1 - gap) * ratio))
    return prove("the shortfall lies in (0, 1]", statement, by, [Shortfall])


@cache
def square_is_positive() -> Theorem:
    return prove("a positive number has a positive square", Implies(e > 0, e**2 > 0))


@cache
def large_enough() -> Theorem:
    needed = Real("needed")
    by = [dividing_by(e), scaled(e, needed / e, N), equally_scaled(needed, e / e, 1)]
    return prove("N is large enough", Implies((e > 0) & (N >= needed / e), e * N >= needed), by)


@dataclass(frozen=True, eq=False)
class Estimates:
    """Both `ratio` times `expected` and the profit `earned` are near one `yardstick`."""

    ratio: Term
    expected: Term
    earned: Term
    yardstick: Term

    @property
    def are_close(self) -> Term:
        from_above = self.ratio * self.expected <= (1 + e) * self.yardstick
        return from_above & ((1 - e**2) * self.yardstick < self.earned)

    def beat_c(self, close: Theorem) -> Facts:
        """Take the shortfall for e in `close`, which concludes that the estimates are close."""
        gap = Shortfall(c, self.ratio)
        return [
            shortfall_is_small().at(ratio=self.ratio),
            close.at(e=gap),
            _close_estimates_beat_c().at(e=gap, **vars(self)),
        ]


@cache
def _close_estimates_beat_c() -> Theorem:
    expected, earned, yardstick = Real("expected"), Real("earned"), Real("yardstick")
    given = And(
        SMALL, c == (1 - e) * ratio, Estimates(ratio, expected, earned, yardstick).are_close
    )
    return (
        calc("close estimates beat c", given, c * expected)
        .eq(
            (1 - e) * (ratio * expected),
            "the shortfall",
            equally_scaled(expected, c, (1 - e) * ratio),
        )
        .le((1 - e) * ((1 + e) * yardstick), "the estimate from above")
        .lt(earned, "the estimate from below")
        .qed()
    )
