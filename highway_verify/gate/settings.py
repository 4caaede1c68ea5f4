"""What a gate checks, and how hard."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from os import PathLike
from pathlib import Path

from highway_verify.bounds.bound import Bound, parse_bound
from highway_verify.gate.loading import Target, name_of, split_target
from highway_verify.model.errors import InputError, Kinds, require_kinds
from highway_verify.model.instance import Instance, Priced, Topology
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import PriceModel
from highway_verify.spaces.planted.family import DEFAULT_NUMBER, MAX_SIZE, Family
from highway_verify.spaces.space import MAX_CUSTOMERS, MAX_ITEMS, Space, require_whole

DEFAULT_ITEMS = 8
DEFAULT_CUSTOMERS = 8
DEFAULT_VALUATIONS = range(1, 1001)
MOST_COUNT = 10_000
FAILURES_FOLDER = "highway-verify-failures"
_KINDS: Kinds = {
    **dict.fromkeys(("time_limit", "false_alarm_rate", "tolerance"), (Real, "a number")),
    "budget": (Real | None, "a number"),
    "seed": (Real | str | bytes | None, "a whole number"),
    "valuations": (Iterable | None, "a list of whole numbers"),
    "failures": (PathLike | str | None, "a folder's path"),
    "replay": (PathLike | str | Instance | None, "an instance or a file's path"),
}


@dataclass(frozen=True)
class Gate:
    """Each field is the option of the same name, but `whole_cycle`, as in `Space`, and `folder`.

    Paths are relative to `folder`.

    A size that is None has its default for generated instances, and does not limit saved ones.
    """

    function: Target
    topology: Topology
    bound: str
    name: str | None = None
    baseline: Target | None = None
    allow_regression: bool = False
    model: str = "coupon"
    discount_bound: Number | None = None
    single_valuation: bool = False
    priced: Priced | None = None
    items: int | None = None
    customers: int | None = None
    valuations: Collection[int] | None = None
    cases: int = 400
    seed: int = 0
    time_limit: float = 10
    false_alarm_rate: float = 1e-6
    tolerance: float = 0.1
    failures: Path | str | None = FAILURES_FOLDER
    replay: Path | str | Instance | None = None
    max_count: int | None = None
    small_only: bool = False
    budget: float | None = None
    prove: bool = False
    export: Path | None = None
    whole_cycle: bool = True
    folder: Path = field(default_factory=Path.cwd)

    def __post_init__(self) -> None:
        require_kinds(self, _KINDS)
        for target in (self.function, self.baseline):
            if isinstance(target, str):
                split_target(target)
        if self.allow_regression and self.baseline is None:
            raise InputError("allowing a regression needs a baseline to compare with")
        require_whole("the number of cases", self.cases, 10**7)
        if not 0 < self.time_limit <= 10**6:
            raise InputError(f"the time limit must be above 0 and up to 1e6 s: {self.time_limit}")
        if not 0 < self.false_alarm_rate < 1:
            raise InputError(f"the false-alarm rate must lie in (0, 1): {self.false_alarm_rate}")
        if not 0 <= self.tolerance < 1:
            raise InputError(f"the tolerance must be at least 0 and below 1: {self.tolerance}")
        if self.budget is not None and not 0 < self.budget <= 10**7:
            raise InputError(f"the budget must be above 0 and up to 1e7 s: {self.budget}")
        for what, size, most in (
            ("the number of items", self.items, MAX_SIZE),
            ("the number of customers", self.customers, MAX_SIZE),
            ("the greatest count", self.max_count, DEFAULT_NUMBER),
        ):
            if size is not None:
                require_whole(what, size, most)
        _ = self.price_model  # A bad model is refused before anything runs.
        if self.prove and self.model != "coupon":
            raise InputError(f"proving is for the coupon model, not the {self.model} model")
        if self.prove and self.replay is not None:
            raise InputError("a proof is about every instance, so it does not go with a replay")
        if self.export and not self.prove:
            raise InputError("--export writes a proof, so it needs --prove")
        self.parsed_bound.require_defined(self.space)

    @property
    def title(self) -> str:
        return self.name or f"{name_of(self.function)} on {self.topology}s"

    @property
    def has_one_valuation(self) -> bool:
        return self.single_valuation or len(self.space.valuations) == 1

    @cached_property
    def parsed_bound(self) -> Bound:
        return parse_bound(self.bound)

    @cached_property
    def price_model(self) -> PriceModel:
        return PriceModel(self.model, self.discount_bound)

    @cached_property
    def space(self) -> Space:
        """The small instances. A size beyond what a space can have limits only the large ones."""
        items, customers = self.items or DEFAULT_ITEMS, self.customers or DEFAULT_CUSTOMERS
        return Space(
            self.topology,
            items if items <= MAX_ITEMS else DEFAULT_ITEMS,
            customers if customers <= MAX_CUSTOMERS else DEFAULT_CUSTOMERS,
            DEFAULT_VALUATIONS if self.valuations is None else tuple(self.valuations),
            self.single_valuation,
            self.priced,
            self.whole_cycle,
        )

    @cached_property
    def family(self) -> Family:
        """The large instances."""
        default = Family.like(self.space, self.price_model)
        return replace(
            default,
            items=self.items or default.items,
            rows=self.customers or default.rows,
            valuations=default.valuations if self.valuations is None else self.space.valuations,
            count=self.max_count or default.count,
        )

    def must_work(self, instance: Instance) -> bool:
        """Whether an instance is a small one, on which an exception fails the gate."""
        rows = instance.customers
        in_order = all(a < b == v for v, (a, b) in enumerate(instance.edges, 2))
        return (
            self.space.admits(instance)
            and len(rows) <= self.space.customers
            and all(c.count <= MOST_COUNT for c in rows)
            and (self.topology != "tree" or (in_order and all(c.first <= c.last for c in rows)))
        )

    def covers(self, instance: Instance) -> bool:
        """Whether an instance lies in the family that the user claims the bound for."""
        valuations = {customer.valuation for customer in instance.reduced().customers}
        limits = (
            (instance.items, self.items),
            (len(instance.customers), self.customers),
            (max(customer.count for customer in instance.customers), self.max_count),
        )
        return (
            instance.topology == self.topology
            and self.priced in (None, instance.priced)
            and (self.whole_cycle or self.family.admits(instance))
            and (len(valuations) == 1 or not self.single_valuation)
            and (self.valuations is None or valuations.issubset(self.valuations))
            and all(limit is None or size <= limit for size, limit in limits)
        )
