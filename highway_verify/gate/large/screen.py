"""Look at a large instance with a few samples, and spend more only while it looks short.

Any rule may end the sampling. Only the betting test fails a case, and it is valid under all.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from math import log2, sqrt

from highway_verify.bounds.bound import Bound
from highway_verify.chance.betting import Alarms, Bet
from highway_verify.chance.errors import NotEnumerableError
from highway_verify.gate.case import Case
from highway_verify.gate.fault import Fault, OutOfTimeError
from highway_verify.gate.sandbox import Sandbox
from highway_verify.spaces.planted.prices import Planted

FEW_OUTCOMES = 32
_FIRST_BATCH = 4
_INSISTENT_SAMPLES = 400
_MOST_SAMPLES = 30_000
# Samples times the size of the instance.
_MOST_WORK = 6_000_000
# Against a looser bound, even a function that earns nothing outlasts the samples.
_LEAST_NEEDED = 1 / 400


@dataclass
class _Shares:
    """Profits so far, as shares of the most that any prices earn."""

    latest: list[float] = field(default_factory=list)
    samples: int = 0
    total: float = 0.0
    squares: float = 0.0

    def add(self, shares: list[float]) -> None:
        self.latest, self.samples = shares, self.samples + len(shares)
        self.total += sum(shares)
        self.squares += sum(share * share for share in shares)

    @property
    def mean(self) -> float:
        return self.total / self.samples

    @property
    def error(self) -> float:
        return sqrt(max(0.0, self.squares / self.samples - self.mean**2) / self.samples)


@dataclass(frozen=True)
class Screen:
    sandbox: Sandbox
    bound: Bound
    alarms: Alarms
    seed: int

    def look(self, planted: Planted, outcomes: int = FEW_OUTCOMES, insist: bool = False) -> Case:
        """Exactly, if there are only so many outcomes. Undecided means that it stayed a suspect."""
        try:
            try:
                return self.exactly(planted, outcomes)
            except NotEnumerableError as refusal:
                return self._by_sampling(planted, str(refusal), insist)
        except Fault as fault:
            return Case(planted.instance, "fail", planted.best, fault=fault)

    def exactly(self, planted: Planted, outcomes: int) -> Case:
        instance, best = planted
        expected = self.sandbox.expectation(instance, outcomes, hasty=True)
        holds = self.bound.holds_on(instance, best.profit, expected)
        return Case(instance, "fail" if holds is False else "pass", best, expected, screened=True)

    def needed(self, planted: Planted) -> float:
        """The least mean share that meets the bound."""
        allowed = max(self.bound.enclosure_on(planted.instance).high, Fraction(1, 2))
        return max(float(planted.best.profit / allowed / planted.best.upper_bound), 1e-100)

    def seems_short(self, planted: Planted, fraction: float, samples: int) -> bool:
        """A guess, which decides no verdict, at whether it earns under this much of its due."""
        target = fraction * self.needed(planted)
        for shares in self._shares(planted, "guess"):
            if shares.samples >= samples or shares.mean > target + shares.error:
                break
        return target > _LEAST_NEEDED / 2 and shares.mean + shares.error <= target

    def _shares(self, planted: Planted, purpose: str) -> Iterator[_Shares]:
        instance, most = planted.instance, planted.best.upper_bound
        # A hash of numbers alone is the same in every process.
        name = f"{purpose} {self.seed} {hash((instance.items, instance.customers, instance.edges))}"
        shares = _Shares()
        while True:
            done = shares.samples
            size = max(_FIRST_BATCH, done if done < 32 else done // 4)
            profits = self.sandbox.sample(instance, f"{name} {done}", size)
            # Raising a ruinous loss keeps it within a float, and can only favour the function.
            shares.add([float(max(earned, -most * 10**50) / most) for earned in profits])
            yield shares

    def _by_sampling(self, planted: Planted, why: str, insist: bool) -> Case:
        instance, best = planted
        needed, threshold = self.needed(planted), self.alarms.next_threshold()
        most = min(_MOST_SAMPLES, _MOST_WORK // (instance.items + len(instance.customers)))
        falls_short, shares = Bet(max(1 - needed, 1e-6)), _Shares()
        with suppress(OutOfTimeError):
            for shares in self._shares(planted, "screen"):
                falls_short.add([needed - share for share in shares.latest])
                gap, done = needed - shares.mean, shares.samples
                # The longer it has looked short, the more of that is put down to chance.
                is_clear = gap <= max(0, log2(done / 8) / 2) * shares.error
                if falls_short.evidence >= threshold or done >= most:
                    break
                if is_clear and (done >= _INSISTENT_SAMPLES or not insist):
                    break
                if needed < _LEAST_NEEDED and shares.mean >= 0:
                    gap = 0
                    break
                if done >= _INSISTENT_SAMPLES and 2 * most * gap < threshold * (1 - needed):
                    break
        if not shares.samples:
            raise OutOfTimeError
        is_suspect = shares.samples >= 32 and gap > 5 * shares.error + 1e-12
        return Case(
            instance,
            "fail" if falls_short.evidence >= threshold else "undecided" if is_suspect else "pass",
            best,
            estimate=shares.mean * best.upper_bound,
            samples=shares.samples,
            why_sampled=why,
            screened=True,
        )
