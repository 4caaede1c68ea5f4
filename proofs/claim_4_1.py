"""Claim 4.1, which is false: an arc that is a loop is never cut."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

import z3

from highway_verify.algorithms.cycle_as_printed import DEFAULT_READING, READINGS
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.chance.exact import expectation
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.steps.coins import fair_sides

from .models.binding import all_splits
from .printed_cycle_search import Unknowns, smallest_counterexample


def _mean_differs(reading: str, n: int, customers: Sequence[Unknowns]) -> list[Any]:
    """Under the printed arcs nobody wants the whole cycle, so that no reading is at fault."""
    shifted = READINGS[reading].shifted_arcs

    def is_cut(c: Unknowns, sides: Sequence[int]) -> Any:
        def on_side(end: Any, side: int, shift: int = 0) -> Any:
            return z3.Or([end == (i + shift) % n + 1 for i in range(n) if sides[i] == side])

        return z3.And(on_side(c.first, 0, shifted), on_side(c.last, 1))

    over_all_marks = z3.Sum(
        [z3.If(is_cut(c, sides), c.valuation, 0) for c in customers for sides in all_splits(n)]
    )
    proper = [c.leaves_an_item(n) for c in customers if not shifted]
    return [*proper, 4 * over_all_marks != 2**n * z3.Sum([c.valuation for c in customers])]


def _replay(reading: str, instance: Instance, _: Mapping[str, str]) -> Witness | None:
    arcs, ends = READINGS[reading].arcs(instance), READINGS[reading].ends(instance)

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
    shifted = READINGS[reading].shifted_arcs
    fields = {
        "claim": "claim-4.1",
        "arcs": "shifted" if shifted else "printed",
        "expected_value": str(mean),
    }
    return Witness(instance, arithmetic, fields)


CLAIM = PaperClaim(
    "claim-4.1",
    "E[Val(J_H)] is a quarter",
    "In the cycle algorithm, the expected value of the cut J_H is a quarter of the sum of all "
    "valuations.",
    formula=r"\mathrm{E}[\mathrm{Val}(J_H)] = \frac{1}{4} \sum_j w_j \geq \frac{1}{4} \mathrm{Opt}",
    expected="refuted",
    repair="thm-4.1-repaired",
    finding="Claim 4.1 fails because a customer who wants a single item is a loop in the graph H, "
    "and a loop is never cut.",
    checks=[
        smallest_counterexample(
            subject, 12, partial(_mean_differs, reading), partial(_replay, reading)
        )
        for subject, reading in (
            ("With the printed arcs, and nobody who wants the whole cycle", DEFAULT_READING),
            ("With the arcs shifted as on the line", "shifted-arcs"),
        )
    ],
)
