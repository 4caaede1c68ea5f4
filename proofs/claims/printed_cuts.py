"""What Z3 looks for against Claims 4.1 and 4.2, and the exact replay of what it finds."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import Any

import z3

from highway_verify.algorithms.cycle_as_printed import DEFAULT_READING, MARKINGS
from highway_verify.audit.evidence import Witness
from highway_verify.chance.exact import expectation
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.steps.coins import fair_sides

from .printed_cycle_search import Unknowns
from .variants import all_splits, optimum


def mean_differs(reading: str, n: int, customers: Sequence[Unknowns]) -> list[Any]:
    """Under the printed arcs nobody wants the whole cycle, so that no reading is at fault."""
    shifted = MARKINGS[reading].shifted_arcs

    def is_cut(c: Unknowns, sides: Sequence[int]) -> Any:
        def on_side(end: Any, side: int, shift: int = 0) -> Any:
            return z3.Or([end == (i + shift) % n + 1 for i in range(n) if sides[i] == side])

        return z3.And(on_side(c.first, 0, shifted), on_side(c.last, 1))

    over_all_marks = z3.Sum(
        [z3.If(is_cut(c, sides), c.valuation, 0) for c in customers for sides in all_splits(n)]
    )
    proper = [c.leaves_an_item(n) for c in customers if not shifted]
    return [*proper, 4 * over_all_marks != 2**n * z3.Sum([c.valuation for c in customers])]


def replay_mean(reading: str, instance: Instance, _: Mapping[str, str]) -> Witness | None:
    arcs, ends = MARKINGS[reading].arcs(instance), MARKINGS[reading].ends(instance)

    def value(rng: Random) -> Number:
        side = dict(zip(ends, fair_sides(len(ends), rng), strict=True))
        return sum(arc.count * arc.valuation for arc in arcs if side[arc.tail] < side[arc.head])

    mean, claimed = expectation(value), Fraction(instance.total_valuation, 4)
    if mean == claimed:
        return None
    arithmetic = (
        f"The arcs of H are {', '.join(f'{arc.tail} -> {arc.head}' for arc in arcs)}. An arc is "
        "in J_H if its tail is marked and its head is not, which a loop never is.",
        f"Over the {2 ** len(ends)} ways to mark U, E[Val(J_H)] = {show(mean)}.",
        f"The claim gives (1/4) * {instance.total_valuation} = {claimed}.",
    )
    shifted = MARKINGS[reading].shifted_arcs
    fields = {
        "claim": "claim-4.1",
        "arcs": "shifted" if shifted else "printed",
        "expected_value": str(mean),
    }
    return Witness(instance, arithmetic, fields)


def cannot_be_priced(n: int, customers: Sequence[Unknowns]) -> list[Any]:
    """With valuations 1, the claim needs every cut bundle to cost exactly 1.

    No prices do that if some multiples of the bundles cancel item by item, and not in number.
    """
    marked = z3.Bools([f"marked{item}" for item in range(1, n + 1)])
    times = z3.Ints([f"times{j}" for j in range(len(customers))])

    def is_marked(end: Any) -> Any:
        return z3.Or([z3.And(end == item, mark) for item, mark in enumerate(marked, 1)])

    cut = [z3.And(is_marked(c.first), z3.Not(is_marked(c.last))) for c in customers]
    cancel = [
        z3.Sum([z3.If(c.wants(item), k, 0) for c, k in zip(customers, times, strict=True)]) == 0
        for item in range(1, n + 1)
    ]
    in_order = [
        n * one.first + one.last < n * other.first + other.last
        for one, other in pairwise(customers)
    ]
    proper = [c.leaves_an_item(n) for c in customers]
    return [
        *proper,
        *cut,
        *cancel,
        *in_order,
        *(z3.And(k >= -2, k <= 2) for k in times),
        z3.Sum(times) == 1,
    ]


def replay_pricing(instance: Instance, model: Mapping[str, str]) -> Witness | None:
    marked = [
        end
        for end in MARKINGS[DEFAULT_READING].ends(instance)
        if model.get(f"marked{end}") == "True"
    ]
    arcs = MARKINGS[DEFAULT_READING].arcs(instance)
    value = sum(arc.valuation for arc in arcs if arc.tail in marked and arc.head not in marked)
    if value != len(arcs) or (best := optimum(instance)) >= value:
        return None
    times = [int(model[f"times{j}"]) for j in range(len(arcs))]
    combination = " ".join(
        f"{k:+} * [{c.first}..{c.last}]" for k, c in zip(times, instance.customers, strict=True)
    )
    arithmetic = (
        f"Mark the vertices {', '.join(map(str, marked))}. All {len(arcs)} arcs run from a marked "
        f"vertex to an unmarked one, so Val(J_H) = {value}.",
        f"Here s = l = 1, so the claim needs prices that earn {value}: each bundle must cost "
        "exactly 1.",
        f"But in {combination} every item cancels, so it costs 0 under any prices, and not "
        f"{sum(times)}.",
        f"The most that any prices earn is {show(best)}.",
    )
    return Witness(
        instance, arithmetic, {"claim": "claim-4.2", "marked": marked, "multiples": times}
    )
