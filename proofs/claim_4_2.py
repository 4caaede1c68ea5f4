"""Claim 4.2, which is false: some cuts cannot be priced at all."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import z3

from highway_verify.algorithms.cycle_as_printed import DEFAULT_READING, READINGS
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show

from .models.binding import optimum
from .printed_cycle_search import Unknowns, smallest_counterexample


def _cannot_be_priced(n: int, customers: Sequence[Unknowns]) -> list[Any]:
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


def _replay(instance: Instance, model: Mapping[str, str]) -> Witness | None:
    marked = [
        end
        for end in READINGS[DEFAULT_READING].ends(instance)
        if model.get(f"marked{end}") == "True"
    ]
    arcs = READINGS[DEFAULT_READING].arcs(instance)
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


CLAIM = PaperClaim(
    "claim-4.2",
    "Val(J_H) from the profits",
    "In the cycle algorithm, Val(J_H) is the profit of p_s plus the sum over x = s + 1..l of the "
    "profit of p_x divided by x.",
    formula=r"\mathrm{Val}(J_H) = \mathrm{Profit}(p_s) + \sum_{x=s+1}^{\ell} "
    r"\frac{\mathrm{Profit}(p_x)}{x}",
    expected="refuted",
    repair="thm-4.1-repaired",
    finding="Claim 4.2 fails because, with the arcs as printed, some cuts have no price vector at "
    "all that charges each cut customer x.",
    checks=[
        smallest_counterexample(
            "With the printed arcs, and nobody who wants the whole cycle",
            1,
            _cannot_be_priced,
            _replay,
        )
    ],
)
