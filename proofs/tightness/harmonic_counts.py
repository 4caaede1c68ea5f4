"""Counting in the harmonic family: about sN/x of its customers would pay x."""

from highway_verify.theories.arithmetic import harmonic_grows
from highway_verify.theories.every import size

from ..definitions.line_statements import HARMONIC_FACTOR, x
from ..definitions.tight_statements import HARMONIC, HarmonicPrice, N
from ..lemmas.cuts import LAYER, above_s, takings, value_is_layered
from ..vocabulary import *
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
        selling(name, SIZES, HARMONIC, N - 1, 0, in_range),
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
    name = "the valuations add up to nearly sN(1 + H_l - H_s)"
    taken = termwise(name, And(), HARMONIC.of(takings(lambda _: And(), x)) == demand(x))
    layers = instantiate(value_is_layered().at(cut=lambda _: True), HARMONIC.market)
    least = above_s(lambda x: LEVEL / x - 1)
    share: Facts = [
        harmonic_grows().at(size=s + k),
        equally_scaled(LEVEL, Harmonic(LAYER) - Harmonic(s + k), 1 / LAYER),
    ]
    closed = telescoping(name, SIZES, least, lambda k: LEVEL * Harmonic(s + k) - k, share, each=k)
    return (
        calc(name, SIZES, LEVEL * HARMONIC_FACTOR - (l - s))
        .eq(LEVEL + least, "the harmonic numbers", closed)
        .le(
            demand(s) + above_s(lambda x: 1 / x * demand(x)),
            "every price takes nearly sN",
            [demand_is_level().at(x=s), demand_is_level().at(x=LAYER)],
            [dividing_by(LAYER), scaled(1 / LAYER, LEVEL - LAYER, demand(LAYER))],
            each=k,
        )
        .eq(right_of(layers), "all customers are cut", taken.at(x=s), taken.at(x=LAYER), each=k)
        .eq(left_of(layers), "layer by layer", layers, harmonic_family_sells())
        .eq(HARMONIC.of(TOTAL_VALUATION), "all customers count", each=j)
        .qed()
    )
