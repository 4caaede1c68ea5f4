"""What the steps mean that only a cycle has: opening it at item n, and Figure 3's marks."""

from highway_verify.kernel.notation import Argument, as_term
from highway_verify.kernel.terms import Term
from highway_verify.steps.plan import MarkedEnds
from highway_verify.theories.every import Every
from highway_verify.theories.sums import Max
from highway_verify.theories.syntax import Bool, Family, If, between, floor, indicator, real

from .market import i, j, prices
from .notions import first, item, l, last, length, m, n, notion, s, w

_holds = Bool("holds", 1)
CountUpTo = notion(
    "count_up_to",
    [_holds, i],
    0,
    "how many of 1..i have a property",
    lambda before: before + If(_holds(i), 1, 0),
)


def wants_last_item(j: Term) -> Term:
    return (first(j) > last(j)) | (last(j) == n)


WantedOutside = notion(
    "wanted_outside",
    [i],
    ~Every(lambda j: wants_last_item(j) | ~between(first(j), i, last(j)), m),
    "whether item i is wanted by a customer who avoids item n. These items form the outside line",
)
Place = notion(
    "place",
    [i],
    CountUpTo(lambda i: WantedOutside(i), i),
    "how many items of the outside line there are up to item i, and so its number on that line",
)
OutsideFirst = notion(
    "outside_first",
    [j],
    If(wants_last_item(j), 1, Place(first(j) - 1) + 1),
    "where a bundle starts on the outside line. Who wants item n has the empty bundle 1..0 there",
)
OutsideLast = notion(
    "outside_last",
    [j],
    If(wants_last_item(j), 0, Place(last(j))),
    "where a bundle ends on the outside line",
)
PriceOutsideLastItem = notion(
    "price_outside_last_item",
    [prices, i],
    If(WantedOutside(i), prices(Place(i)), 0),
    "prices for the outside line, put back on the cycle with the other items at 0",
)


def outside_line(single_valuation: bool) -> dict[Term, Term]:
    """The outside line as a market: what stands in the place of each of a line's variables."""
    line: dict[Term, Argument] = {
        n: Place(n),
        first: lambda j: OutsideFirst(j),
        last: lambda j: OutsideLast(j),
        item: lambda j, k: OutsideFirst(j) + k,
        length: lambda j: OutsideLast(j) - OutsideFirst(j) + 1,
    }
    if not single_valuation:
        line[s] = -floor(Max(lambda j: -If(wants_last_item(j), l, w(j)), m))
        line[l] = floor(Max(lambda j: If(wants_last_item(j), s, w(j)), m))
    return {variable: as_term(value, variable.sort) for variable, value in line.items()}


def is_end(reading: MarkedEnds) -> Family:
    """Whether an item is an end of an arc of Figure 3's graph H, and so gets a coin."""

    def tail(j: Term) -> Term:
        return If(first(j) == 1, n, first(j) - 1) if reading.shifted_arcs else first(j)

    return lambda i: ~Every(lambda j: (tail(j) != i) & (last(j) != i), m)


def marked_sums(reading: MarkedEnds, coin: Family) -> Family:
    """Each end has the sum -1/2 or 1/2, by its coin. The reading says what the others have."""

    def of_last_end(i: Term) -> Term:
        return indicator(coin(CountUpTo(is_end(reading), i) - 1)) - real(1) / 2

    def of_item(i: Term) -> Term:
        if not reading.outsiders_copy:
            return If(is_end(reading)(i), of_last_end(i), 0)
        before_all = of_last_end(n) if reading.closes_cycle else 0
        return If(CountUpTo(is_end(reading), i) >= 1, of_last_end(i), before_all)

    return lambda u: If(u == 0, of_item(n) if reading.closes_cycle else 0, of_item(u))
