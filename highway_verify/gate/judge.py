"""Hold a function to its bound on one instance."""

from dataclasses import replace
from fractions import Fraction

from highway_verify.chance.betting import Alarms
from highway_verify.chance.errors import NotEnumerableError
from highway_verify.gate.case import Case
from highway_verify.gate.fault import Fault
from highway_verify.gate.large.screen import Screen
from highway_verify.gate.sampled import decide_by_sampling
from highway_verify.gate.sandbox import Sandbox
from highway_verify.gate.settings import Gate
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.optimum.solution import Solution
from highway_verify.optimum.solve import exact_optimum, optimum
from highway_verify.spaces.planted.prices import Planted, priced

_MOST_OUTCOMES = 4096
# Bounds tend to be tightest on the very smallest instances, where sampling can say least.
_MOST_OUTCOMES_OF_ONE_CUSTOMER = 20_000
_MOST_SAMPLES = 100_000
# Once a case has used all those in vain the run cannot pass, and only looks for plain failures.
_SAMPLES_WHEN_UNDECIDED = 3_000
# Beyond so many items or rows a saved instance is screened, as it was when it was found.
_JUDGED_SIZE = 12
_SECONDS_FOR_PRICES = 20


def outcome_limit(instance: Instance) -> int:
    is_tiny = instance.items == 1 and len(instance.customers) == 1
    return _MOST_OUTCOMES_OF_ONE_CUSTOMER if is_tiny else _MOST_OUTCOMES


class Judge:
    """Judges each instance once, so that no sample is ever reused in a second test."""

    def __init__(self, gate: Gate, sandbox: Sandbox, alarms: Alarms) -> None:
        self.gate, self.sandbox, self.alarms = gate, sandbox, alarms
        self.screen = Screen(sandbox, gate.parsed_bound, alarms, gate.seed)
        self._cases: dict[Instance, Case] = {}
        self._optima: dict[Instance, Solution] = {}
        self._most_samples = _MOST_SAMPLES

    def __call__(self, instance: Instance) -> Case:
        if instance not in self._cases:
            self._cases[instance] = self.afresh(instance)
        return self._cases[instance]

    def saved(self, instance: Instance) -> Case:
        """One that is to be replayed alone, and survives the screening, is judged in full too."""
        rows = len(instance.customers)
        if max(instance.items, rows) <= _JUDGED_SIZE or not instance.is_whole:
            return self(instance)
        planted = priced(instance, self.gate.price_model)
        if not planted.best.optimal:
            found = optimum(instance, self.gate.price_model, _SECONDS_FOR_PRICES)
            planted = max(planted, Planted(instance, found), key=lambda p: p.best.profit)
        self._optima[instance] = planted.best
        case = self.screen.look(planted, _MOST_OUTCOMES, insist=True)
        if case.status == "fail":
            return case
        if self.gate.replay is not None or not planted.best.optimal:
            return self(instance)
        return replace(case, status="pass")

    def _optimum(self, instance: Instance) -> Solution:
        known = self._optima.get(instance)
        return known if known and known.optimal else exact_optimum(instance, self.gate.price_model)

    def afresh(self, instance: Instance) -> Case:
        try:
            try:
                return self.exactly(instance, outcome_limit(instance))
            except NotEnumerableError as refusal:
                return self._by_sampling(instance, str(refusal))
        except Fault as fault:
            return Case(instance, "fail", fault=fault)

    def exactly(self, instance: Instance, limit: int) -> Case:
        expected = self.sandbox.expectation(instance, limit)
        optimum = self._optimum(instance)
        holds = self.gate.parsed_bound.holds_on(instance, optimum.profit, expected)
        if holds is None:
            return Case(instance, "undecided", optimum, expected)
        return Case(instance, "pass" if holds else "fail", optimum, expected)

    def least_profit(self, instance: Instance) -> Number | None:
        """The least that allowed prices can earn. The discount model sets no limit."""
        model = self.gate.price_model
        if model.forgives_losses:
            return 0
        floors = model.floors(instance)
        if floors is None:
            return None
        losses = zip(instance.customers, instance.bundle_prices(floors), strict=True)
        return sum(customer.count * loss for customer, loss in losses)

    def _by_sampling(self, instance: Instance, why: str) -> Case:
        optimum = self._optimum(instance)
        best = optimum.profit
        ruin = -best * 10**100

        def draw(batch: int, size: int) -> list[float]:
            profits = self.sandbox.sample(instance, f"{self.gate.seed} {instance} {batch}", size)
            # Raising a ruinous loss keeps it within a float, and can only favour the function.
            return [float(max(earned, ruin) / best) for earned in profits]

        _, bound = self.gate.parsed_bound.enclosure_on(instance)
        needed = max(float(1 / max(bound, Fraction(1, 2))), 1e-100)
        least = self.least_profit(instance)
        found = decide_by_sampling(
            draw,
            needed,
            None if least is None else float(least / best),
            self.gate.tolerance,
            self.alarms.next_threshold(),
            self._most_samples,
        )
        if found.status == "undecided" and found.samples == _MOST_SAMPLES:
            self._most_samples = _SAMPLES_WHEN_UNDECIDED
        return Case(instance, found.status, optimum, None, found.mean * best, found.samples, why)
