"""What bundles cost, and what customers pay."""

from highway_verify.theories.proving import flattened
from highway_verify.theories.tactics import term_by_term

from ..definitions.market import is_arc_of_cycle, is_interval
from ..definitions.steps import sums
from ..vocabulary import *


def payments(prices: Family) -> Term:
    """The profit, as a sum over the customers."""
    return Sum(lambda j: Pay(BundlePrice(prices, j), w(j)), m)


def item_prices(prices: Family, j: Term) -> Term:
    """A bundle's price, as a sum over its items."""
    return Sum(lambda k: prices(item(j, k)), length(j))


@cache
def profit_is_not_negative() -> Theorem:
    by = [not_negative(payments(prices), [Pay])]
    return prove("profit is not negative", Profit(prices) >= 0, by, [Profit])


@cache
def nobody_overpays() -> Theorem:
    return (
        calc("profit is at most the sum of valuations", VALUATIONS, 0)
        .le(OPTIMUM, "no payment is negative", profit_is_not_negative().at(prices=better))
        .le(TOTAL_VALUATION, "none is above its valuation", each=j, unfold=[Profit, Pay])
        .qed(Implies(VALUATIONS, between(0, OPTIMUM, TOTAL_VALUATION)))
    )


def mean_profit_is_not_negative(space: SampleSpace, prices: Family) -> Facts:
    """For prices that depend on `point`, over equally likely points."""
    mean = space.mean(Profit(prices))
    zero = space.mean(real(0))
    each = [profit_is_not_negative().at(prices=prices)]
    return [
        term_by_term("no profit is negative", And(), zero <= mean, each, each=point),
        linearity(zero),
    ]


@cache
def range_of_r() -> Theorem:
    statement = And(r > 0, r <= 1, r * l == s)
    by = [dividing_by(l), equally_scaled(s, l / l, 1), scaled(1 / l, 1, s), scaled(1 / l, s, l)]
    return prove("r lies in (0, 1]", Implies(between(1, s, l), statement), by)


def same_profit(
    name: str, given: Term, one: Family, other: Family, *by: Theorem | Facts
) -> Theorem:
    """Two price vectors earn the same, where the facts `by` show that they agree on item i."""
    facts = [instantiate(fact, {i: item(j, k)}) for fact in flattened(by)]
    chain, opened = calc(name, given, Profit(one)), [Profit, BundlePrice]
    return chain.eq(Profit(other), "item by item", facts, each=(j, k), unfold=opened).qed()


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

    next_item = specialised(has_sums(prices, sums), item(j, k) - 1)
    closed = telescoping(name, given, item_prices(prices, j), reached, next_item, each=k)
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
