"""Planted instances: a crowd on a road, or customers who would pay just what given tolls ask."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random

from highway_verify.model.instance import Customer
from highway_verify.model.numbers import Number
from highway_verify.spaces.planted import crowds, roads
from highway_verify.spaces.planted.family import Family, awkward_numbers, some_number
from highway_verify.spaces.planted.prices import Planted, priced
from highway_verify.spaces.planted.roads import Road, road_of
from highway_verify.spaces.space import Ends

# Where the rows that matter stand, as a share of the way through the list.
_PLACES = (1.0, 0.0, 0.5, None)
_UNENTANGLED = (roads.apart, roads.apart, roads.apart, roads.in_blocks, roads.doubling)
_LAYOUTS = (*_UNENTANGLED, roads.together, roads.together, roads.nested, roads.anywhere)
_DEMANDS = (*[crowds.beside_a_spread] * 3, crowds.two_peaks, crowds.echoes)


def lone_customer(
    family: Family, road: Road, ends: Ends, valuation: int, people: int = 1
) -> Planted:
    customer = Customer(*ends, family.valuation(valuation), min(people, family.count))
    return priced(road.frame.with_customers([customer]), family.model)


def short_trips(family: Family, rng: Random) -> Iterator[Planted]:
    """One customer on up to 8 items, with each of many valuations."""
    awkward = awkward_numbers(family.top)
    trips = [(1, w) for w in (*family.valuations[:64], *awkward)]
    trips += [(2 + place % 7, w) for place, w in enumerate(awkward)]
    trips += [(length, w) for length in range(2, 9) for w in family.valuations[: 60 // length]]
    for length, valuation in trips:
        if (items := length + (not family.whole_cycle)) <= family.items:
            road = road_of(family, items, rng, "path")
            yield lone_customer(family, road, road.span(0, length), valuation)


def long_trips(family: Family, rng: Random) -> Iterator[Planted]:
    """One customer for every length of bundle, from end to end or at a far place."""
    lengths = list(range(1, family.items + family.whole_cycle))
    rng.shuffle(lengths)
    for length in lengths:
        least = length + (not family.whole_cycle)
        items = rng.choice((least, least, rng.randint(least, family.items)))
        road = road_of(family, items, rng, rng.choice(("path", "path", "two arms")))
        start = rng.choice((road.length - length, rng.randint(0, road.length - length)))
        valuation = some_number(rng, 1, family.top)
        people = rng.choice((1, some_number(rng, 1, family.count)))
        yield lone_customer(family, road, road.span(start, length), valuation, people)


def crowded(gather: crowds.Gathering, family: Family, place: float | None, rng: Random) -> Planted:
    """The rows that matter are put at `place` in the list, and at an end of the road or not."""
    road = road_of(family, family.items, rng)
    people, leaders = gather(family, family.rows, rng)
    if family.single_valuation:
        people = [(people[0][0], count) for _, count in people]
    bundles = rng.choice(_LAYOUTS if leaders else _UNENTANGLED)(road, len(people), rng)
    turn = rng.choice((0, -1, rng.randrange(len(bundles))))
    bundles = bundles[turn:] + bundles[:turn]
    if leaders and rng.randrange(4) == 0:
        bundles[0] = rng.choice((road.span(0, road.length), road.any_bundle(rng)))
    rows = [Customer(*ends, *person) for ends, person in zip(bundles, people, strict=True)]
    rest = _in_some_order(rows[leaders:], rng)
    at = round(len(rest) * (rng.random() if place is None else place))
    return priced(road.frame.with_customers(rest[:at] + rows[:leaders] + rest[at:]), family.model)


def on_one_bundle(family: Family, rng: Random) -> Planted:
    """Only the choice of a price is tested. On so short a road the expectation is mostly exact."""
    road = road_of(family, min(family.items, rng.randint(1 + (not family.whole_cycle), 2)), rng)
    size = min(family.rows, rng.choice((14, 24, 40, 70, 150, family.rows)))
    people, leaders = rng.choice(_DEMANDS)(family, size, rng)
    if family.single_valuation:
        people = [(people[0][0], count) for _, count in people]
    ends = road.any_bundle(rng)
    rows = [Customer(*ends, *person) for person in people]
    rest = _in_some_order(rows[leaders:], rng)
    at = rng.choice((0, len(rest), rng.randint(0, len(rest))))
    return priced(road.frame.with_customers(rest[:at] + rows[:leaders] + rest[at:]), family.model)


def tolled(family: Family, place: float | None, rng: Random) -> Planted:
    """Prices first, then overlapping bundles, each valued at just what it costs."""
    road = road_of(family, family.items, rng)
    floors, n = family.model.floors(road.frame), family.items
    w = family.valuation(some_number(rng, 1, family.top))
    prices: list[Number]
    if family.single_valuation or not isinstance(family.valuations, range) or rng.randrange(2):
        # Tolls and refunds alternate where the model allows, so that many bundles cost w.
        refund = w if floors is None or floors[0] <= -w else 0
        prices = [0] * n
        along = road.frame.bundle(Customer(*road.span(0, road.length), w))
        tolls = rng.sample(range(len(along)), max(1, len(along) // (2 if refund else 8)))
        for turn, position in enumerate(sorted(tolls)):
            prices[along[position] - 1] = -refund if turn % 2 else w
    else:
        most = max(1, w // n)
        least = -(most // 2) if floors is None else max(-(most // 2), int(floors[0]))
        prices = [rng.randint(least, most) for _ in range(n)]
    offered = road.frame.with_customers(
        (*ends, 1) for ends in roads.anywhere(road, 5 * family.rows, rng)
    )
    most_people = rng.choice((1, some_number(rng, 1, family.count)))
    rows = [
        Customer(c.first, c.last, cost, rng.randint(1, most_people))
        for c, cost in zip(offered.customers, offered.bundle_prices(prices), strict=True)
        if (cost == w if family.single_valuation else family.valuation(int(cost)) == cost)
    ]
    if not rows:
        return crowded(crowds.alike, family, place, rng)
    instance = road.frame.with_customers(_in_some_order(rows[: family.rows], rng))
    return priced(instance, family.model, prices)


def _in_some_order(rows: list[Customer], rng: Random) -> list[Customer]:
    style = rng.randrange(5)
    if style == 0:
        return rng.sample(rows, len(rows))
    return sorted(rows, key=None if style < 3 else lambda c: c.valuation, reverse=style % 2 == 0)


def _of(gather: crowds.Gathering) -> Callable[[Family, float | None, Random], Planted]:
    return partial(crowded, gather)


# Their number shares no factor with that of the places, so each kind meets each place.
KINDS = (
    _of(crowds.heavy_and_poorest),
    _of(crowds.heavy_and_poorest),
    _of(crowds.heavy_and_richest),
    _of(crowds.alike),
    _of(crowds.ladder),
    tolled,
    _of(crowds.heavy_in_between),
    _of(crowds.heavy_and_poorest),
    _of(crowds.decoys),
    _of(crowds.heavy_and_richest),
    _of(crowds.alike),
    _of(crowds.short_ladder),
    _of(crowds.one_rich_person),
    _of(crowds.heavy_in_between),
    _of(crowds.harmonic),
)


def planted(family: Family, turn: int, rng: Random) -> Planted:
    """An instance with the family's most items and rows. Each `turn` brings another kind."""
    return KINDS[turn % len(KINDS)](family, _PLACES[turn % len(_PLACES)], rng)


def every_kind(family: Family, rng: Random) -> Iterator[Planted]:
    """Without end. After the first round, sizes vary, and some have few items or few rows."""
    for turn in count():
        items, rows = family.items, family.rows
        if turn >= len(KINDS):
            items, rows = (size - rng.randint(0, size // 10) for size in (items, rows))
            few, style = rng.randint(2, 8), rng.randrange(6)
            if style == 0:
                items = min(items, few)
            elif style < 3:
                rows = min(rows, few)
        yield planted(replace(family, items=items, rows=rows), turn, rng)
