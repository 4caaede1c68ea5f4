"""The checker's own instances, bundles and profit, written for plainness and not for speed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .errors import Rejected, Undecided, Unreadable
from .fields import brief, number, record, sequence, shown, string, whole

MODELS = ("coupon", "positive", "discount", "bounded-discount")
MAX_ITEMS = 1_000_000
MAX_COUNT = 10**100
MAX_TOTAL_BUNDLE_SIZE = 5_000_000


@dataclass(frozen=True)
class Customer:
    """`valuation` is reduced: the cost of the bundle is already taken off. Items count from 1."""

    first: int
    last: int
    bundle: tuple[int, ...]
    valuation: Fraction
    count: int


@dataclass(frozen=True)
class Instance:
    """On a tree hung from vertex 1, `steps` holds each item's lower vertex and the one above it.

    Where vertices are priced, a vertex 0 stands above the root.
    """

    topology: str
    items: int
    customers: tuple[Customer, ...]
    costs: tuple[Fraction, ...] | None = None
    steps: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True)
class Model:
    """`floors` holds the least price of each item, or is None where any price is allowed."""

    name: str = "coupon"
    floors: tuple[Fraction, ...] | None = None

    def allows(self, prices: Sequence[int | Fraction]) -> bool:
        return self.floors is None or all(p >= f for p, f in zip(prices, self.floors, strict=True))


COUPON = Model()


def profit(instance: Instance, prices: Sequence[int | Fraction], model: Model = COUPON) -> Fraction:
    """What the prices earn. Prices that the model forbids are rejected."""
    for item, floor in enumerate(model.floors or (), 1):
        if prices[item - 1] < floor:
            raise Rejected(
                f"item {item} is priced {shown(prices[item - 1])}, and the {model.name} model "
                f"allows nothing below {shown(floor)}"
            )
    total = Fraction(0)
    for customer in instance.customers:
        price = sum(prices[item - 1] for item in customer.bundle)
        if price <= customer.valuation and (price > 0 or model.name != "coupon"):
            total += customer.count * price
    return total


def parse_prices(value: object, place: str, instance: Instance) -> tuple[Fraction, ...]:
    entries = sequence(value, place)
    if len(entries) != instance.items:
        raise Unreadable(f"{place} has {len(entries)} entries for {instance.items} items")
    return tuple(number(entry, f"entry {i} of {place}") for i, entry in enumerate(entries, 1))


def parse_model(fields: Mapping[str, Any], instance: Instance) -> Model:
    """The price model named by the keys `model` and `discount_bound` of a piece of evidence."""
    name = string(fields.get("model", "coupon"), "'model'")
    if name not in MODELS:
        raise Unreadable(f"the model {brief(name)} is not one of {', '.join(MODELS)}")
    if fields.get("discount_bound") is not None:
        bound = number(fields["discount_bound"], "'discount_bound'")
        if name != "bounded-discount" or bound < 0:
            raise Unreadable("'discount_bound' must be 0 or more, in the bounded-discount model")
        return Model(name, (-bound,) * instance.items)
    if name in ("coupon", "discount"):
        return Model(name)
    if name == "bounded-discount" and instance.costs is not None:
        return Model(name, tuple(-cost for cost in instance.costs))
    return Model(name, (Fraction(0),) * instance.items)


def parse_instance(value: object) -> Instance:
    is_tree = isinstance(value, dict) and value.get("topology") == "tree"
    required = ("topology", "customers", "edges" if is_tree else "items")
    optional = ("costs", "format", "priced") if is_tree else ("costs", "format")
    fields = record(value, "the instance", required, optional)
    topology = string(fields["topology"], "'topology'")
    if is_tree:
        steps = _tree_steps(fields["edges"], fields.get("priced", "edges"))
        items, ends = len(steps), len(fields["edges"]) + 1
    elif topology in ("line", "cycle"):
        steps = ()
        items = ends = whole(fields["items"], "'items'", 1, MAX_ITEMS)
    else:
        raise Unreadable(f"the topology {brief(topology)} is not line, cycle or tree")
    costs = None
    if fields.get("costs") is not None:
        costs = parse_prices(fields["costs"], "'costs'", Instance(topology, items, ()))

    above = {lower: (upper, item) for item, (lower, upper) in enumerate(steps, 1)}
    customers, size = [], 0
    for position, entry in enumerate(sequence(fields["customers"], "'customers'"), 1):
        place = f"customer {position}"
        row = record(entry, place, ("first", "last", "valuation"), ("count",))
        first = whole(row["first"], f"'first' of {place}", 1, ends)
        last = whole(row["last"], f"'last' of {place}", 1, ends)
        count = whole(row.get("count", 1), f"'count' of {place}", 1, MAX_COUNT)
        valuation = number(row["valuation"], f"'valuation' of {place}")
        if is_tree:
            bundle = _path(above, first, last)
        elif first > last and topology == "cycle":
            bundle = (*range(first, items + 1), *range(1, last + 1))
        else:
            bundle = tuple(range(first, last + 1))
        if not bundle:
            raise Unreadable(f"{place} wants no item")
        if (size := size + len(bundle)) > MAX_TOTAL_BUNDLE_SIZE:
            raise Undecided(f"the bundles hold over {MAX_TOTAL_BUNDLE_SIZE:,} items in all")
        cost = sum(costs[item - 1] for item in bundle) if costs else 0
        customers.append(Customer(first, last, bundle, valuation - cost, count))
    return Instance(topology, items, tuple(customers), costs, steps)


def _tree_steps(value: object, priced: object) -> tuple[tuple[int, int], ...]:
    pairs = sequence(value, "'edges'")
    size = len(pairs) + 1
    if priced not in ("edges", "vertices"):
        raise Unreadable(f"'priced' must be 'edges' or 'vertices', not {brief(priced)}")
    if not 1 <= size - (priced == "edges") <= MAX_ITEMS:
        raise Unreadable(f"a tree must have 1..{MAX_ITEMS} items")
    neighbours: dict[int, list[int]] = {vertex: [] for vertex in range(1, size + 1)}
    for position, pair in enumerate(pairs, 1):
        if len(sequence(pair, f"edge {position}")) != 2:
            raise Unreadable(f"edge {position} must have two ends")
        one, other = (whole(end, f"an end of edge {position}", 1, size) for end in pair)
        neighbours[one].append(other)
        neighbours[other].append(one)
    parent, waiting = {1: 0}, [1]
    for vertex in waiting:
        for child in neighbours[vertex]:
            if child not in parent:
                parent[child] = vertex
                waiting.append(child)
    if len(parent) < size:
        raise Unreadable("the edges are not a tree")
    if priced == "vertices":
        return tuple(sorted(parent.items()))
    return tuple((a, b) if parent[a] == b else (b, a) for a, b in pairs)


def _path(above: Mapping[int, tuple[int, int]], first: int, last: int) -> tuple[int, ...]:
    """The items on one end's way to the root but not the other's, and the top if it is priced."""
    ways = []
    for vertex in (first, last):
        way = []
        while vertex in above:
            vertex, item = above[vertex]
            way.append(item)
        ways.append(way)
    up, down = ways
    shared = []
    while up and down and up[-1] == down[-1]:
        shared.append(up.pop())
        down.pop()
    vertices_are_priced = 1 in above
    return (*up, *(shared[-1:] if vertices_are_priced else []), *reversed(down))
