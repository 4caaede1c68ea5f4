"""What bundles cost, and what customers pay."""

from collections.abc import Callable
from functools import cache

from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, number
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.every import Every, for_each, specialised
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum, sum_of_zeros
from highway_verify.theories.syntax import And, Family, If, Implies, Real, between, real
from highway_verify.theories.tactics import linearity, telescoping, termwise

from ..definitions.market import (
    CYCLE,
    LINE,
    OPTIMUM,
    TOTAL_VALUATION,
    VALUATIONS,
    BundlePrice,
    Pay,
    Profit,
    better,
    is_arc_of_cycle,
    is_interval,
    j,
    prices,
    r,
)
from ..definitions.notions import first, item, l, last, length, m, n, s, w
from ..definitions.steps import PricesFromSums, sums, times, vector


def payments(prices: Family) -> Term:
    """The profit, as a sum over the customers."""
    return Sum(lambda j: Pay(BundlePrice(prices, j), w(j)), m)


def item_prices(prices: Family, j: Term) -> Term:
    """A bundle's price, as a sum over its items."""
    return Sum(lambda k: prices(item(j, k)), length(j))


@cache
def nobody_overpays() -> Theorem:
    name, paid = "profit is at most the sum of valuations", payments(better)
    by = [
        termwise(name, VALUATIONS, paid <= TOTAL_VALUATION, unfold=[Pay]),
        termwise("profit is not negative", And(), Sum(lambda _: 0, m) <= paid, unfold=[Pay]),
        sum_of_zeros().at(size=m),
    ]
    return prove(name, Implies(VALUATIONS, between(0, OPTIMUM, TOTAL_VALUATION)), by, [Profit])


@cache
def range_of_r() -> Theorem:
    statement = And(r > 0, r <= 1, r * l == s)
    by = [dividing_by(l), equally_scaled(s, l / l, 1), scaled(1 / l, 1, s), scaled(1 / l, s, l)]
    return prove("r lies in (0, 1]", Implies(between(1, s, l), statement), by)


def same_profit(
    name: str, given: Term, one: Family, other: Family, by: Callable[[Term], Facts]
) -> Theorem:
    """Two price vectors earn the same, where `by(i)` shows that they agree on any item i."""

    def same_price(j: Term, _: Term) -> Facts:
        equal = item_prices(one, j) == item_prices(other, j)
        return [termwise(name, given, equal, lambda k, _: by(item(j, k)))]

    each = termwise(name, given, payments(one) == payments(other), same_price, [BundlePrice])
    return prove(name, Implies(given, Profit(one) == Profit(other)), [each], [Profit])


@cache
def scaled_price() -> Theorem:
    scale = Real("scale")
    multiple = times(scale, prices)
    statement = BundlePrice(multiple, j) == scale * BundlePrice(prices, j)
    by = linearity(item_prices(multiple, j))
    return prove("a bundle's price scales with the prices", statement, by, [BundlePrice])


def has_sums(prices: Family, sums: Family) -> Term:
    """Each of the items 1..n costs its partial sum less the one before it."""
    return Every(lambda i: prices(i + 1) == sums(i + 1) - sums(i), n)


def around_cycle(sums: Family, j: Term) -> Term:
    """The price of a bundle, with one full turn if it passes from item n to item 1."""
    turn = If(first(j) > last(j), sums(n) - sums(number(0)), 0)
    return sums(last(j)) - sums(first(j) - 1) + turn


def _price_from_sums(name: str, bundle: Term, price: Term) -> Theorem:
    given = bundle & has_sums(prices, sums)

    def reached(k: Term) -> Term:
        u = first(j) + k - 1
        return If(u > n, sums(u - n) + sums(n) - sums(number(0)), sums(u))

    def next_item(k: Term, _: Term) -> Facts:
        return specialised(has_sums(prices, sums), item(j, k) - 1)

    closed = telescoping(name, given, item_prices(prices, j), reached, next_item)
    return prove(name, Implies(given, BundlePrice(prices, j) == price), [closed], [BundlePrice])


@cache
def price_on_line() -> Theorem:
    price = sums(last(j)) - sums(first(j) - 1)
    return _price_from_sums("a bundle costs the difference of two sums", is_interval(j), price)


@cache
def price_on_cycle() -> Theorem:
    name = "a bundle costs the difference of two sums, and perhaps a turn"
    return _price_from_sums(name, is_arc_of_cycle(j), around_cycle(sums, j))


@cache
def _differences_have_their_sums() -> Theorem:
    name, goal = "prices from sums have those sums", has_sums(vector(PricesFromSums, sums), sums)
    return prove(name, goal, for_each(name, And(), goal, unfold=[PricesFromSums]))


def _bundle(law: Theorem, topology: Term, sums: Family, j: Term) -> Facts:
    return [
        law.at(prices=vector(PricesFromSums, sums), sums=sums, j=j),
        _differences_have_their_sums().at(sums=sums),
        specialised(topology, j),
    ]


def line_bundle(sums: Family, j: Term) -> Facts:
    """Under the prices from these sums, customer j's bundle costs sums(last) - sums(first - 1)."""
    return _bundle(price_on_line(), LINE, sums, j)


def cycle_bundle(sums: Family, j: Term) -> Facts:
    """Under the prices from these sums, customer j's bundle costs `around_cycle`."""
    return _bundle(price_on_cycle(), CYCLE, sums, j)


def charged(x: Value, pattern: Family, j: Term, *costs: int) -> Facts:
    """If a bundle has one of these `costs`, it has x times that under x times the prices."""
    cost = BundlePrice(pattern, j)
    return [
        scaled_price().at(scale=real(x), prices=pattern, j=j),
        [equally_scaled(x, cost, each) for each in costs],
    ]
