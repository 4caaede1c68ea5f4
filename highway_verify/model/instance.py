"""An instance of the highway problem: items on a line, cycle or tree, and their customers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any, Literal, TypeAlias, TypeVar

from highway_verify.model.errors import InputError
from highway_verify.model.numbers import Number, exact
from highway_verify.model.tree import RootedTree

Topology: TypeAlias = Literal["line", "cycle", "tree"]
Priced: TypeAlias = Literal["edges", "vertices"]
TOPOLOGIES: tuple[Topology, ...] = ("line", "cycle", "tree")
_Value = TypeVar("_Value")


@dataclass(frozen=True, slots=True, order=True)
class Customer:
    """`count` people who each want the bundle from `first` to `last`, for up to `valuation`."""

    first: int
    last: int
    valuation: Number
    count: int = 1

    def __post_init__(self) -> None:
        if type(self.valuation) is not int:
            object.__setattr__(self, "valuation", exact(self.valuation))

    def __reduce__(self) -> tuple[Any, ...]:
        """Several times faster to pickle than a dataclass's own way."""
        return Customer, (self.first, self.last, self.valuation, self.count)


CustomerLike: TypeAlias = Customer | Sequence[Any]


@dataclass(frozen=True)
class Instance:
    """Build one with `Instance.line`, `Instance.cycle` or `Instance.tree`. Items count from 1."""

    topology: Topology
    items: int
    customers: tuple[Customer, ...]
    edges: tuple[tuple[int, int], ...] = ()
    priced: Priced | None = None
    costs: tuple[Number, ...] | None = None

    @classmethod
    def line(
        cls, items: int, customers: Iterable[CustomerLike], costs: Iterable[object] | None = None
    ) -> "Instance":
        """A customer is a `Customer` or a tuple `(first, last, valuation[, count])`."""
        return cls("line", items, _customers(customers), costs=_costs(costs))

    @classmethod
    def cycle(
        cls, items: int, customers: Iterable[CustomerLike], costs: Iterable[object] | None = None
    ) -> "Instance":
        """Bundles run clockwise, so `first > last` passes from the last item to item 1."""
        return cls("cycle", items, _customers(customers), costs=_costs(costs))

    @classmethod
    def tree(
        cls,
        edges: Iterable[Sequence[int]],
        customers: Iterable[CustomerLike],
        priced: Priced = "edges",
        costs: Iterable[object] | None = None,
    ) -> "Instance":
        """`first` and `last` are the end vertices of a path. Item i is edge i, or vertex i."""
        numbered = enumerate(_listed(edges, "the edges"), 1)
        pairs = tuple(_row(edge, f"edge {k}", "a pair of vertices", (2,)) for k, edge in numbered)
        items = len(pairs) + (priced == "vertices")
        return cls("tree", items, _customers(customers), pairs, priced, _costs(costs))

    def __post_init__(self) -> None:
        if self.topology not in TOPOLOGIES:
            raise InputError(f"topology {self.topology!r} is not one of {', '.join(TOPOLOGIES)}")
        if type(self.items) is not int or self.items < 1:
            raise InputError(f"an instance needs a whole number of items, not {self.items!r}")
        if self.costs is not None and len(self.costs) != self.items:
            raise InputError(f"there are {len(self.costs)} costs for {self.items} items")
        if self.topology == "tree":
            if self.priced not in ("edges", "vertices"):
                raise InputError(f"'priced' must be 'edges' or 'vertices', not {self.priced!r}")
            if self.items != self.rooted.size - (self.priced == "edges"):
                raise InputError(f"the tree does not have {self.items} {self.priced}")
        elif self.edges or self.priced:
            raise InputError(f"a {self.topology} has no 'edges' or 'priced'")
        for position, customer in enumerate(self.customers, 1):
            if fault := self.fault_of(customer):
                raise InputError(f"customer {position}: {fault}")

    def fault_of(self, customer: Customer) -> str | None:
        """Why this customer does not fit the items, if they do not."""
        fault = self._fault_of_ends(customer.first, customer.last)
        if not fault and (type(customer.count) is not int or customer.count < 1):
            return f"count is {customer.count!r}, which is not a positive whole number"
        return fault

    def _fault_of_ends(self, first: int, last: int) -> str | None:
        ends = self.items + (self.priced == "edges")
        if type(first) is not int or not 1 <= first <= ends:
            return f"first is {first!r}, which is not one of 1..{ends}"
        if type(last) is not int or not 1 <= last <= ends:
            return f"last is {last!r}, which is not one of 1..{ends}"
        if first > last and self.topology == "line":
            return f"first ({first}) is after last ({last}), which only a cycle allows"
        if first == last and self.priced == "edges":
            return f"the path from vertex {first} to itself has no edge"
        return None

    @cached_property
    def rooted(self) -> RootedTree:
        return RootedTree(self.edges)

    @cached_property
    def item_above(self) -> dict[int, int]:
        """On a tree, the item that a path gains by stepping down to each vertex."""
        if self.priced == "vertices":
            return {vertex: vertex for vertex in self.rooted.top_down}
        depth = self.rooted.depth
        return {max(edge, key=depth.__getitem__): i for i, edge in enumerate(self.edges, 1)}

    @cached_property
    def tops(self) -> list[int]:
        """On a tree, each customer's vertex nearest the root."""
        return [self.rooted.top(c.first, c.last) for c in self.customers]

    @cached_property
    def valuation_range(self) -> tuple[Number, Number]:
        """The paper's s and l: the least and the greatest valuation."""
        valuations = {customer.valuation for customer in self.customers}
        return min(valuations), max(valuations)

    @cached_property
    def is_whole(self) -> bool:
        """Whether it is as the paper assumes: no costs, and positive integer valuations."""
        whole = (type(c.valuation) is int and c.valuation > 0 for c in self.customers)
        return self.costs is None and all(whole)

    @property
    def total_valuation(self) -> Number:
        """The most that any prices could earn from a reduced instance."""
        return exact(sum(c.valuation * c.count for c in self.customers if c.valuation > 0))

    def bundle(self, customer: Customer) -> tuple[int, ...]:
        """The items that a customer wants, in order from `first` to `last`."""
        try:
            first, last = customer.first, customer.last
        except AttributeError:
            raise InputError(f"expected a Customer, got {type(customer).__name__}") from None
        if fault := self._fault_of_ends(first, last):
            raise InputError(f"the customer does not fit this instance: {fault}")
        if self.topology == "tree":
            top = self.rooted.top(first, last)
            middle = [top] if self.priced == "vertices" else []
            path = self.rooted.climb(first, top) + middle + self.rooted.climb(last, top)[::-1]
            return tuple(self.item_above[vertex] for vertex in path)
        if first <= last:
            return tuple(range(first, last + 1))
        return (*range(first, self.items + 1), *range(1, last + 1))

    def bundle_prices(self, prices: Sequence[Number]) -> list[Number]:
        """What each customer's bundle costs, in time linear in items plus customers."""
        if self.topology == "tree":
            return self._path_prices(prices)
        sums: list[Number] = list(accumulate(prices, initial=0))
        return [
            sums[c.last] - sums[c.first - 1] + (sums[-1] if c.first > c.last else 0)
            for c in self.customers
        ]

    def _path_prices(self, prices: Sequence[Number]) -> list[Number]:
        parent = self.rooted.parent
        sums: list[Number] = [0] * len(parent)
        for vertex in self.rooted.top_down:
            if vertex in self.item_above:
                sums[vertex] = sums[parent[vertex]] + prices[self.item_above[vertex] - 1]
        holds_top = self.priced == "vertices"
        return [
            sums[c.first] + sums[c.last] - sums[top] - sums[parent[top] if holds_top else top]
            for c, top in zip(self.customers, self.tops, strict=True)
        ]

    def with_customers(self, customers: Iterable[CustomerLike]) -> "Instance":
        """The same items with other customers."""
        return replace(self, customers=_customers(customers))

    def reduced(self) -> "Instance":
        """The instance without costs, each valuation less the cost of its bundle."""
        if self.costs is None:
            return self
        customers = tuple(
            Customer(c.first, c.last, c.valuation - cost, c.count)
            for c, cost in zip(self.customers, self.bundle_prices(self.costs), strict=True)
        )
        return replace(self, customers=customers, costs=None)


def require_instance(value: object) -> Instance:
    if not isinstance(value, Instance):
        raise InputError(f"expected an Instance, got {type(value).__name__}")
    return value


def _listed(values: Iterable[_Value], what: str) -> Iterable[_Value]:
    if not isinstance(values, Iterable) or isinstance(values, str | bytes):
        raise InputError(f"{what} must be a list, not {type(values).__name__}")
    return values


def _row(row: Iterable[Any], place: str, form: str, lengths: tuple[int, ...]) -> tuple[Any, ...]:
    listed = isinstance(row, Iterable) and not isinstance(row, str | bytes)
    if len(values := tuple(row) if listed else ()) not in lengths:
        raise InputError(f"{place} must be {form}, not {row!r}")
    return values


def _customers(customers: Iterable[CustomerLike]) -> tuple[Customer, ...]:
    numbered = enumerate(_listed(customers, "the customers"), 1)
    return tuple(c if isinstance(c, Customer) else _customer(c, k) for k, c in numbered)


def _customer(row: Sequence[Any], position: int) -> Customer:
    place = f"customer {position}"
    values = _row(row, place, "(first, last, valuation[, count])", (3, 4))
    try:
        return Customer(*values)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _costs(costs: Iterable[object] | None) -> tuple[Number, ...] | None:
    return None if costs is None else tuple(map(exact, _listed(costs, "the costs")))
