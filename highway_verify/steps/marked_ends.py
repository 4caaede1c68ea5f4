"""The partial sums of the printed cycle algorithm, whose graph H has items for vertices."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass
from fractions import Fraction
from random import Random
from typing import cast

from highway_verify.model.dag import Arc
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.coins import fair_sides
from highway_verify.steps.plan import MarkedEnds
from highway_verify.steps.symbolic import traced


@dataclass(frozen=True)
class Marking:
    """One way to fill in how Figure 3 draws its arcs, and what the sums off their ends are."""

    shifted_arcs: bool = False
    outsiders_copy: bool = True
    closes_cycle: bool = True

    def __call__(self, instance: Instance, rng: Random) -> list[Number]:
        """The step `mark_ends`: each end of an arc gets the sum -1/2 or 1/2, by a fair coin."""
        if scope := traced(instance):
            return cast(list[Number], scope.drawn(rng, lambda n: MarkedEnds(n, *astuple(self))))
        ends = self.ends(instance)
        return self.sums(instance, dict(zip(ends, fair_sides(len(ends), rng), strict=True)))

    def __str__(self) -> str:
        arcs = (
            "arcs start one item earlier, as on the line" if self.shifted_arcs else "printed arcs"
        )
        prices = "prices are differences around the cycle" if self.closes_cycle else "s_0 is 0"
        outside = "copies its predecessor's sum" if self.outsiders_copy else "has the sum 0"
        return f"{arcs}; {prices}; a vertex outside U {outside}"

    def arcs(self, instance: Instance) -> list[Arc]:
        """The arcs F of the graph H."""
        back = 1 + self.shifted_arcs
        return [
            Arc((c.first - back) % instance.items + 1, c.last, c.valuation, c.count)
            for c in instance.customers
        ]

    def ends(self, instance: Instance) -> list[int]:
        """The vertex set U."""
        return sorted({end for arc in self.arcs(instance) for end in (arc.tail, arc.head)})

    def sums(self, instance: Instance, sides: Mapping[int, int]) -> list[Number]:
        marked = {vertex: side - Fraction(1, 2) for vertex, side in sides.items()}
        sums: list[Number] = [marked[max(marked)] if self.closes_cycle else 0]
        for item in range(1, instance.items + 1):
            sums.append(marked.get(item, sums[-1] if self.outsiders_copy else 0))
        if self.closes_cycle:
            sums[0] = sums[-1]
        return sums
