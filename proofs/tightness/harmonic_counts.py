"""Counting in the harmonic family: about sN/x of its customers would pay x."""

from functools import cache

from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import (
    Harmonic,
    dividing_by,
    equally_scaled,
    harmonic_grows,
    scaled,
)
from highway_verify.theories.every import size
from highway_verify.theories.proving import Facts, induct, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Family, If, Implies, below, between, real
from highway_verify.theories.tactics import telescoping, termwise

from ..definitions.line_statements import HARMONIC_FACTOR, x
from ..definitions.market import TOTAL_VALUATION, j
from ..definitions.notions import l, s
from ..definitions.tight_statements import HARMONIC, HarmonicPrice, N
from ..lemmas.cuts import takings, value_is_layered
from .approaching import selling, sells_in_full

SIZES = between(1, s, l) & (N >= l)
# No single price takes more than this from all the customers, and each takes nearly as much.
LEVEL = real(s) * N
valuation = HARMONIC.valuation


def offer(x: Term) -> Family:
    """What each customer pays when asked for x."""
    return lambda j: If(x <= valuation(j), real(x), 0)


def demand(x: Term) -> Term:
    return Sum(offer(x), N)


@cache
def _who_would_pay() -> Theorem:
    name, capped = "customer j would pay x if x(j + 1) <= sN", HarmonicPrice(N, 2 * j + 2, size)
    reaches = Implies(between(1, x, size), (x <= capped) == (real(x) * (j + 1) <= LEVEL))
    by = [scaled(j + 1, x, size + 1), scaled(j + 1, size + 1, x)]
    return induct(name, Implies(j >= 0, (capped <= size) & reaches), size, by, [HarmonicPrice]).at(
        size=l
    )


@cache
def harmonic_family_sells() -> Theorem:
    name = "the harmonic family is an instance, and sells in full"
    by = [_who_would_pay().at(x=s), scaled(s, j + 1, N)]
    in_range = prove(name, Implies(SIZES & below(j, N), between(s, valuation(j), l)), by)
    facts: Facts = [
        selling(name, SIZES, HARMONIC, N - 1, 0, lambda j, _: [in_range.at(j=j)]),
        # The last customer would not pay s + 1, and the first would pay l.
        [in_range.at(j=N - 1), _who_would_pay().at(x=s + 1, j=N - 1)],
        [_who_would_pay().at(x=l, j=0), scaled(N, 1, s)],
    ]
    return prove(name, Implies(SIZES, sells_in_full(HARMONIC)), facts)


@cache
def demand_is_level() -> Theorem:
    """Customers pay x, one after another, until one more payment would take the total past sN."""
    name, given = "every price takes nearly sN", SIZES & between(s, x, l)
    so_far, if_all_paid = Sum(offer(x), size), real(x) * size
    stopped = between(LEVEL - x, so_far, LEVEL)
    stepwise = induct(
        f"{name}, customer by customer",
        Implies(given, If(if_all_paid <= LEVEL, so_far == if_all_paid, stopped)),
        size,
        [_who_would_pay().at(j=size), scaled(N, 0, s)],
        [Sum],
    )
    by = [stepwise.at(size=N), scaled(N, s, x), scaled(N, x, s)]
    return prove(name, Implies(given, between(LEVEL - If(x == s, 0, x), demand(x), LEVEL)), by)


@cache
def total_is_harmonic() -> Theorem:
    """W = demand(s) + the sum of demand(x)/x >= sN + the sum of (sN/x - 1), for x = s + 1..l."""
    name = "the valuations add up to nearly sN(1 + H_l - H_s)"
    law = instantiate(value_is_layered().at(cut=lambda _: True), HARMONIC.market)
    value, layers = law.statement.args[1].args
    total, least = HARMONIC.of(TOTAL_VALUATION), Sum(lambda k: LEVEL / (s + k + 1) - 1, l - s)

    def taken(x: Term) -> Term:
        return HARMONIC.of(takings(lambda _: And(), x))

    def level(x: Term) -> Facts:
        return [termwise(name, And(), taken(x) == demand(x)), demand_is_level().at(x=x)]

    def one_layer(k: Term, _: Term) -> Facts:
        x = s + k + 1
        return [level(x), dividing_by(x), scaled(1 / x, LEVEL - x, taken(x))]

    def one_share(k: Term, _: Term) -> Facts:
        step = Harmonic(s + k + 1) - Harmonic(s + k)
        return [harmonic_grows().at(size=s + k), equally_scaled(LEVEL, step, 1 / (s + k + 1))]

    by: Facts = [
        [termwise(name, And(), total == value), law, harmonic_family_sells()],
        [level(s), termwise(name, SIZES, least <= layers.args[1], one_layer)],
        telescoping(name, SIZES, least, lambda k: LEVEL * Harmonic(s + k) - k, one_share),
    ]
    return prove(name, Implies(SIZES, total >= LEVEL * HARMONIC_FACTOR - (l - s)), by)
