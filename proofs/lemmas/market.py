"""Customers, bundles and coupon profit, as the proofs see them.

Customer j, for j < m, wants the items first(j)..last(j) and values them at w(j). A row with a
count is that many customers. `better` is any price vector, so what holds of it holds of Opt.
"""

from functools import cache

from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.every import Every, specialised
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum, sum_of_zeros
from highway_verify.theories.syntax import (
    And,
    Family,
    If,
    Implies,
    Int,
    Real,
    between,
    defined,
    real,
)
from highway_verify.theories.tactics import telescoping, termwise

n, m, s, l = Int("n"), Int("m"), Int("s"), Int("l")
first, last, w = Int("first", 1), Int("last", 1), Int("w", 1)
better, charge = Real("better", 1), Real("charge", 1)
r = s / l

VALUATIONS = And(between(1, s, l), Every(lambda j: between(s, w(j), l), m))
LINE = And(n >= 1, Every(lambda j: between(1, first(j), last(j)) & (last(j) <= n), m))
CYCLE = And(n >= 1, Every(lambda j: between(1, first(j), n) & between(1, last(j), n), m))
TOTAL_VALUATION = Sum(w, m)

_price, _valuation = Real("price"), Real("valuation")
Pay = defined("pay", [_price, _valuation], If(between(0, _price, _valuation), _price, 0))


def profit(charges: Family) -> Term:
    return Sum(lambda j: Pay(charges(j), w(j)), m)


def span(prices: Family, start: Value, end: Term) -> Term:
    """The price of the items start..end."""
    return Sum(lambda i: prices(start + i), end - start + 1)


def on_line(prices: Family) -> Family:
    """What each customer's bundle costs."""
    return lambda j: span(prices, first(j), last(j))


def on_cycle(prices: Family) -> Family:
    return lambda j: If(
        first(j) <= last(j),
        span(prices, first(j), last(j)),
        span(prices, first(j), n) + span(prices, 1, last(j)),
    )


def differences(sums: Family) -> Family:
    """The prices that have these partial sums."""
    return lambda i: real(sums(i)) - real(sums(i - 1))


@cache
def nobody_overpays() -> Theorem:
    name = "profit is at most the sum of valuations"
    by = [
        termwise(name, VALUATIONS, profit(charge) <= TOTAL_VALUATION, unfold=[Pay]),
        termwise(
            "profit is not negative", And(), Sum(lambda _: 0, m) <= profit(charge), unfold=[Pay]
        ),
        sum_of_zeros().at(size=m),
    ]
    return prove(name, Implies(VALUATIONS, between(0, profit(charge), TOTAL_VALUATION)), by)


@cache
def _span_telescopes() -> Theorem:
    sums, start, end = Real("sums", 1), Int("start"), Int("end")
    name, total = "a span costs the difference of its end sums", span(differences(sums), start, end)
    closed = telescoping(name, end >= start - 1, total, lambda i: sums(start + i - 1))
    return prove(name, Implies(end >= start - 1, total == sums(end) - sums(start - 1)), [closed])


def span_of_differences(sums: Family, start: Value, end: Term) -> Theorem:
    return _span_telescopes().at(sums=sums, start=start, end=end)


def line_bundle(sums: Family, j: Term) -> Facts:
    """Customer j's bundle costs sums(last) - sums(first - 1)."""
    return [span_of_differences(sums, first(j), last(j)), specialised(LINE, j)]


def cycle_bundle(sums: Family, j: Term) -> Facts:
    """As on a line, plus sums(n) - sums(0) if the bundle passes from item n to item 1."""
    spans = ((first(j), last(j)), (first(j), n), (1, last(j)))
    return [[span_of_differences(sums, *ends) for ends in spans], specialised(CYCLE, j)]
