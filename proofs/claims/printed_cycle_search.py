"""A Z3 search over small cycles, for the claims about the graph H of Figure 3."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import z3

from highway_verify.audit.claim import Check
from highway_verify.audit.evidence import Evidence, Witness
from highway_verify.audit.searches import expecting
from highway_verify.kernel.rules import SECONDS_PER_STEP
from highway_verify.kernel.solver import decide
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space

MOST_ITEMS, MOST_CUSTOMERS = 6, 4


@dataclass(frozen=True)
class Unknowns:
    """One customer, whose bundle and valuation the solver chooses."""

    first: Any
    last: Any
    valuation: Any

    def wants(self, item: int) -> Any:
        after_first, before_last = self.first <= item, item <= self.last
        return z3.If(
            self.first <= self.last,
            z3.And(after_first, before_last),
            z3.Or(after_first, before_last),
        )

    def leaves_an_item(self, items: int) -> Any:
        return z3.Or([z3.Not(self.wants(item)) for item in range(1, items + 1)])


def smallest_counterexample(
    subject: str,
    most_valuation: int,
    breaks_claim: Callable[[int, Sequence[Unknowns]], Sequence[Any]],
    replay: Callable[[Instance, Mapping[str, str]], Witness | None],
) -> Check:
    """`replay` must confirm the solver's answer in exact arithmetic, on the real graph H."""
    space = Space("cycle", MOST_ITEMS, MOST_CUSTOMERS, range(1, most_valuation + 1)).describe()

    def evidence() -> Evidence:
        for n, m in product(range(1, MOST_ITEMS + 1), range(1, MOST_CUSTOMERS + 1)):
            names = [[f"{part}{j}" for part in ("first", "last", "valuation")] for j in range(m)]
            customers = [Unknowns(*z3.Ints(row)) for row in names]
            solver = z3.Solver()
            for c in customers:
                for value, most in ((c.first, n), (c.last, n), (c.valuation, most_valuation)):
                    solver.add(value >= 1, value <= most)
            solver.add(*breaks_claim(n, customers))
            answer = decide(solver.sexpr(), SECONDS_PER_STEP)
            if answer.status == "unknown":
                return Evidence("z3", "search", "unknown", f"{subject}: {answer.reason}.")
            if answer.status == "sat":
                rows = sorted([int(answer.model[name]) for name in row] for row in names)
                if not (witness := replay(Instance.cycle(n, rows), answer.model)):
                    return Evidence(
                        "z3", "search", "failed", f"{subject}: Z3's answer does not replay."
                    )
                summary = f"{subject}: Z3 found a counterexample among {space}."
                return Evidence("z3", "search", "refuted", summary, counterexample=witness)
        return Evidence(
            "z3", "search", "bounded", f"{subject}: Z3 finds nothing among {space}.", on_model=True
        )

    return expecting("refuted", Check("z3", "search", evidence))
