"""Compare a function with an earlier version, and find where it earns less."""

from dataclasses import dataclass, field

from highway_verify.chance.betting import Bet
from highway_verify.chance.errors import NotEnumerableError
from highway_verify.gate.case import Case
from highway_verify.gate.fault import Fault
from highway_verify.gate.judge import Judge, outcome_limit
from highway_verify.gate.minimise import smallest
from highway_verify.gate.sampled import batches
from highway_verify.gate.sandbox import Sandbox
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number

_LEAST_PAIRS = 200
_MOST_PAIRS = 20_000


@dataclass(frozen=True)
class Regression:
    """Both expected profits are exact, or else both are the means of so many `samples`."""

    instance: Instance
    new: Number | float
    old: Number | float
    samples: int = 0


@dataclass
class Comparison:
    """`skipped` counts instances on which the baseline itself went wrong, as in `fault`."""

    exact: int = 0
    sampled: int = 0
    skipped: int = 0
    fault: str | None = None
    abandoned: bool = False
    regression: Regression | None = None

    @property
    def undecided(self) -> bool:
        return not self.regression and (self.abandoned or not self.exact + self.sampled)


@dataclass
class Baseline:
    judge: Judge
    old: Sandbox
    comparison: Comparison = field(default_factory=Comparison)
    _found: dict[Instance, Regression | None] = field(default_factory=dict)

    def compare(self, case: Case) -> None:
        """Compare on one more instance, unless a regression is already known."""
        tally = self.comparison
        if tally.regression or tally.abandoned or case.fault or case.screened:
            return
        try:
            tally.regression, is_exact = self._compare(case)
        except Fault as fault:
            tally.skipped += 1
            tally.fault = fault.message
            tally.abandoned = fault.kind not in ("exception", "prices")
        else:
            tally.exact += is_exact
            tally.sampled += not is_exact
            self._found[case.instance] = tally.regression

    def minimise(self) -> None:
        found = self.comparison.regression
        if not found:
            return

        def regresses(instance: Instance) -> bool:
            if instance not in self._found:
                case = self.judge(instance)
                try:
                    self._found[instance] = None if case.fault else self._compare(case)[0]
                except Fault:
                    self._found[instance] = None
            smaller = self._found[instance]
            return smaller is not None and bool(found.samples or not smaller.samples)

        instance, _ = smallest(self.judge.gate, found.instance, regresses, self.judge.sandbox)
        self.comparison.regression = self._found[instance]

    def _compare(self, case: Case) -> tuple[Regression | None, bool]:
        """The regression if there is one, and whether the comparison was exact."""
        if case.expected is not None:
            try:
                old = self.old.expectation(case.instance, outcome_limit(case.instance))
            except NotEnumerableError:
                pass
            else:
                worse = case.expected < old
                return Regression(case.instance, case.expected, old) if worse else None, True
        return self._compare_samples(case), False

    def _compare_samples(self, case: Case) -> Regression | None:
        """Both versions get the same seeds, so that what they share cancels out."""
        instance, least = case.instance, self.judge.least_profit(case.instance)
        if least is None:
            raise Fault("prices", "samples cannot be compared where losses have no limit")
        assert case.optimum
        span = case.optimum.profit - least
        threshold = self.judge.alarms.next_threshold()
        earns_less, pairs = Bet(1), 0
        new_total: Number = 0
        old_total: Number = 0
        for batch, size in enumerate(batches(_MOST_PAIRS)):
            seed = f"baseline {self.judge.gate.seed} {instance} {batch}"
            new = self.judge.sandbox.sample(instance, seed, size)
            old = self.old.sample(instance, seed, size)
            earns_less.add(float((b - a) / span) for a, b in zip(new, old, strict=True))
            new_total, old_total = new_total + sum(new), old_total + sum(old)
            pairs += size
            if earns_less.evidence >= threshold:
                means = float(new_total / pairs), float(old_total / pairs)
                return Regression(instance, *means, pairs)
            if pairs >= _LEAST_PAIRS and earns_less.evidence <= 0:
                break
        return None
