"""How large an instance a function can take. Sizes rise by small steps, so nothing runs away."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from random import Random

from highway_verify.gate.fault import Fault
from highway_verify.gate.sandbox import Sandbox
from highway_verify.model.instance import Instance
from highway_verify.spaces.planted.family import Family
from highway_verify.spaces.planted.roads import anywhere, road_of

BULK_SIZE = 300
_SIZES = (8, 10, 12, 14, 17, 20, 24, 28, 34, 44, 60, 90, 140, 200, BULK_SIZE, 500, 750, 1100, 2200)
_STEPS = {
    "items": _SIZES,
    "rows": _SIZES,
    "valuation": tuple(10**power for power in range(3, 11)),
    "count": tuple(10**power for power in range(4, 11)),
}
_WORDS = {
    "items": "{:,} items",
    "rows": "{:,} rows",
    "valuation": "a valuation of {:,}",
    "count": "a count of {:,}",
}
# A call that has just tripled to this long would fill the memory in a few more steps.
_STEEP_SECONDS = 0.03


@dataclass
class Climb:
    """`reached` has the greatest of each measure that worked. `gaps` has sizes below that failed.

    `judge` is told of each fault, and raises if it is one that fails the function.
    """

    sandbox: Sandbox
    family: Family
    slow_seconds: float
    judge: Callable[[Instance, Fault], None]
    stops: list[str]
    reached: dict[str, int] = field(default_factory=dict)
    gaps: dict[str, range] = field(default_factory=dict)
    slowed_by: set[str] = field(default_factory=set)

    def run(self) -> None:
        family = self.family
        limits = (family.items, family.rows, family.top, family.count)
        for measure, limit in zip(_STEPS, limits, strict=True):
            self._ascend(measure, [*(step for step in _STEPS[measure] if step < limit), limit])

    def avoids(self, instance: Instance) -> bool:
        sizes = {"items": instance.items, "rows": len(instance.customers)}
        return any(sizes[measure] in gap for measure, gap in self.gaps.items())

    def _ascend(self, measure: str, steps: list[int]) -> None:
        self.reached[measure], before = steps[0], self.slow_seconds
        for step in steps if len(steps) > 1 else ():
            slow = min(self.slow_seconds, max(_STEEP_SECONDS, 3 * before))
            if trouble := self._trouble(measure, step, slow):
                self.stops.append(f"With {_WORDS[measure].format(step)}, {trouble}")
                break
            self.reached[measure], before = step, self.sandbox.quickest
        # Code that tries everything on small inputs often has another way for large ones.
        far = min(BULK_SIZE, steps[-1])
        leaps = _STEPS[measure] is _SIZES and 4 * self.reached[measure] < far
        if leaps and not self._trouble(measure, far, self.slow_seconds):
            self.gaps[measure] = range(self.reached[measure] + 1, far - far // 10)
            self.reached[measure] = far

    def _trouble(self, measure: str, step: int, slow: float) -> str | None:
        instance = self._instance(measure, step)
        try:
            for _ in range(2):  # A first call may import something.
                self.sandbox.vectors(instance, "climb", 1)
                if self.sandbox.quickest <= slow:
                    return None
            trouble = f"a call took {self.sandbox.quickest:.2g} s."
        except Fault as fault:
            self.judge(instance, fault)
            if fault.kind != "hang":
                return fault.message
            trouble = f"{fault.message}."
        self.slowed_by.add(measure)
        return trouble

    def _instance(self, measure: str, step: int) -> Instance:
        sizes = {"items": 4, "rows": 2, "valuation": 100, "count": 1, measure: step}
        family, rng = self.family.within(**sizes), Random(0)
        road = road_of(replace(family, scrambled_trees=False), family.items, rng, "path")

        def valuations() -> Iterator[int]:
            yield family.top
            while True:
                yield (
                    family.top if family.single_valuation else family.valuation(rng.randint(1, 99))
                )

        bundles = [road.span(0, road.length), *anywhere(road, family.rows - 1, rng)]
        rows = zip(bundles, valuations(), strict=False)
        return road.frame.with_customers((*ends, w, family.count) for ends, w in rows)
