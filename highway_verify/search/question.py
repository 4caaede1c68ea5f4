"""The question that every engine answers, and how a finding becomes an `Outcome`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from random import Random

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.bounds.bound import Bound
from highway_verify.expectation.errors import DisagreementError, TooLargeError
from highway_verify.expectation.expected_profit import (
    MAX_RUNS,
    expected_profit,
    mean_profit,
    outcomes_of,
)
from highway_verify.expectation.interpreter import follows_its_plan
from highway_verify.expectation.measure import Measurement
from highway_verify.expectation.plan_facts import exact_plan_if_any, plan_if_any
from highway_verify.files.counterexample import Counterexample
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import PriceModel
from highway_verify.optimum.solve import exact_optimum
from highway_verify.search.outcome import Outcome, Verdict
from highway_verify.spaces.shrink import shrink
from highway_verify.spaces.space import Space, populated
from highway_verify.steps.plan import Plan

_MAX_LISTED_OUTCOMES = 10_000
_SPOT_CHECK_RUNS = 3_000
_SPOT_CHECK_ITEMS = 12


@dataclass(frozen=True)
class Question:
    """Is Opt <= bound * E throughout the space? If `enumerated`, only the function may give E."""

    algorithm: Algorithm
    bound: Bound
    space: Space
    model: PriceModel
    enumerated: bool = False

    def __post_init__(self) -> None:
        if self.algorithm.topology != self.space.topology:
            raise InputError(
                f"{self.algorithm.name} prices a {self.algorithm.topology}, "
                f"not a {self.space.topology}"
            )
        plan = plan_if_any(self.algorithm)
        if self.algorithm.single_valuation or (plan and plan.single_valuation):
            object.__setattr__(self, "space", replace(self.space, single_valuation=True))
        self.bound.require_defined(self.space)

    @property
    def plan(self) -> Plan | None:
        """The plan that tables and symmetries may come from."""
        return None if self.enumerated else exact_plan_if_any(self.algorithm)

    @property
    def symmetric_plan(self) -> Plan | None:
        """The plan whose symmetries may be used. They need not keep a bundle's length."""
        return None if "k" in self.bound.uses else self.plan

    def measure(self, instance: Instance) -> Measurement:
        expected = expected_profit(self.algorithm, instance, self.model, self.enumerated)
        best = exact_optimum(instance, self.model)
        return Measurement(instance, best.prices, best.profit, expected)

    def holds(self, measured: Measurement) -> bool | None:
        return self.bound.holds_on(measured.instance, measured.optimum, measured.expected)

    def refuted(self, found: Instance, how: str, instances: int) -> Outcome:
        """Make a violation minimal, and replay it. `how` says what found it."""
        if not self._fails(found):
            return self.unrefuted("unknown", _withheld(DisagreementError(found)), 0, None)
        small = self.measure(shrink(found, self._fails))
        notes = self._notes()
        try:
            outcomes = outcomes_of(self.algorithm, small.instance, MAX_RUNS)
        except TooLargeError:
            outcomes = {}
            notes += (
                f"The algorithm has over {MAX_RUNS:,} outcomes here, so its expected profit "
                "comes from an exact closed form and not from running each.",
            )
        if outcomes and mean_profit(small.instance, outcomes, self.model) != small.expected:
            return self.unrefuted("unknown", _withheld(DisagreementError(small.instance)), 0, None)
        plan = exact_plan_if_any(self.algorithm)
        counterexample = Counterexample(
            small.instance,
            small.prices,
            small.expected,
            self.bound.text,
            self.model,
            self.algorithm.name,
            self.algorithm.reading,
            outcomes if 0 < len(outcomes) <= _MAX_LISTED_OUTCOMES else None,
            plan if plan and follows_its_plan(self.algorithm, small.instance) else None,
        )
        coverage = f"{how} among {self.space.describe()}."
        return Outcome(
            "refuted", coverage, instances, small.ratio, small.instance, counterexample, notes
        )

    def unrefuted(
        self, verdict: Verdict, coverage: str, instances: int, worst: Instance | None
    ) -> Outcome:
        """Report a search without a violation, checking its worst case on the real function."""
        if worst is None:
            return Outcome(verdict, coverage, instances, notes=self._notes())
        measured = self.measure(worst)
        agrees = True
        if not self.enumerated:
            with suppress(TooLargeError):
                outcomes = outcomes_of(self.algorithm, worst, _SPOT_CHECK_RUNS)
                agrees = mean_profit(worst, outcomes, self.model) == measured.expected
        if not agrees or self.holds(measured) is False:
            return self.unrefuted("unknown", _withheld(DisagreementError(worst)), 0, None)
        for instance in (worst, *self._samples()) if self.plan else ():
            if not follows_its_plan(self.algorithm, instance):
                return self.unrefuted("unknown", _withheld(DisagreementError(instance)), 0, None)
        return Outcome(verdict, coverage, instances, measured.ratio, worst, notes=self._notes())

    def _samples(self) -> Iterator[Instance]:
        """An instance with the most customers, for each of the first few numbers of items."""
        space, rng = self.space, Random(0)
        for items in range(1, min(space.items, _SPOT_CHECK_ITEMS) + 1):
            for frame in islice(space.frames(items), 1):
                values = space.valuations[-1:] if space.single_valuation else space.valuations
                bundles = rng.choices(space.bundles(frame), k=space.customers)
                yield populated(frame, ((*ends, rng.choice(values)) for ends in bundles))

    def _fails(self, instance: Instance) -> bool:
        try:
            return self.space.admits(instance) and self.holds(self.measure(instance)) is False
        except TooLargeError:
            return False

    def _notes(self) -> tuple[str, ...]:
        if self.model.name in ("coupon", "discount"):
            return ()
        least = show(-(self.model.discount_bound or 0))
        note = (
            f"The {self.model.name} model forbids a price below {least}. "
            "An outcome of the algorithm that has one earns 0."
        )
        if self.model.name == "bounded-discount" and self.model.discount_bound is None:
            note += " Searched instances have no costs, so a discount needs --discount-bound."
        return (note,)


def _withheld(error: DisagreementError) -> str:
    return f"No verdict: {error}."
