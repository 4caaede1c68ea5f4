"""The cycle algorithm of Figure 3, under each reading of what the figure leaves open.

Its guarantee (thm-4.1) is refuted under every reading here. `cycle_cut` is the repair.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from highway_verify.model.dag import Arc, prices_from_sums
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.assumptions import assumes
from highway_verify.steps.best_of import best_multiple, most_profitable
from highway_verify.steps.marks import fair_sides, pairwise_independent_sides


@dataclass(frozen=True)
class Reading:
    """One way to fill in how arcs are drawn and how partial sums become prices."""

    description: str
    shifted_arcs: bool = False
    outsiders_copy: bool = True
    closes_cycle: bool = True


READINGS = {
    "copy-predecessor": Reading(
        "printed arcs; prices are differences around the cycle; "
        "a vertex outside U copies its predecessor's sum"
    ),
    "zero-outside": Reading(
        "printed arcs; prices are differences around the cycle; a vertex outside U has the sum 0",
        outsiders_copy=False,
    ),
    "shifted-arcs": Reading(
        "arcs start one item earlier, as on the line; prices are differences around the cycle",
        shifted_arcs=True,
    ),
    "fixed-origin": Reading(
        "printed arcs; s_0 is 0; a vertex outside U copies its predecessor's sum",
        closes_cycle=False,
    ),
}
DEFAULT_READING = "copy-predecessor"


@assumes("cycle")
def cycle_as_printed(
    instance: Instance, rng: Random, reading: str = DEFAULT_READING
) -> list[Number]:
    """Split the ends of the arcs at random, with partial sums -x/2 on L and x/2 on R."""
    vertices = arc_ends(instance, reading)  # Step 1
    sides = dict(zip(vertices, fair_sides(len(vertices), rng), strict=True))  # Steps 2 to 4
    return best_multiple(instance, printed_pattern(instance, sides, reading))  # Steps 5 and 6


@assumes("cycle")
def cycle_as_printed_derandomized(
    instance: Instance, rng: Random, reading: str = DEFAULT_READING
) -> list[Number]:
    """Figure 3 at the best point of a pairwise independent sample space, as in Remark 4.1."""
    vertices = arc_ends(instance, reading)
    patterns = (
        printed_pattern(instance, dict(zip(vertices, sides, strict=True)), reading)
        for sides in pairwise_independent_sides(len(vertices))
    )
    return most_profitable(instance, (best_multiple(instance, pattern) for pattern in patterns))


def reading_named(name: str) -> Reading:
    if name not in READINGS:
        raise InputError(f"reading {name!r} is not one of {', '.join(READINGS)}")
    return READINGS[name]


def printed_arcs(instance: Instance, reading: str) -> list[Arc]:
    """The arcs F of the graph H, whose vertices are items."""
    shift = reading_named(reading).shifted_arcs
    return [
        Arc((c.first - 1 - shift) % instance.items + 1, c.last, c.valuation, c.count)
        for c in instance.customers
    ]


def arc_ends(instance: Instance, reading: str) -> list[int]:
    """The vertex set U."""
    return sorted({end for arc in printed_arcs(instance, reading) for end in (arc.tail, arc.head)})


def printed_pattern(instance: Instance, sides: Mapping[int, int], reading: str) -> list[Number]:
    """The price vector p_x at x = 1."""
    rules = reading_named(reading)
    marked = {vertex: side - Fraction(1, 2) for vertex, side in sides.items()}
    sums: list[Number] = [marked[max(marked)] if rules.closes_cycle else 0]
    for item in range(1, instance.items + 1):
        sums.append(marked.get(item, sums[-1] if rules.outsiders_copy else 0))
    if rules.closes_cycle:
        sums[0] = sums[-1]
    return prices_from_sums(instance, sums)
