"""Theorem 4.1, which is false under each reading of Figure 3 that is offered here."""

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.algorithms.cycle_as_printed import READINGS
from highway_verify.audit.claim import Note, PaperClaim
from highway_verify.audit.evidence import Status
from highway_verify.audit.searches import expecting, fuzzed, solver_search
from highway_verify.spaces.space import Space

from .standard_checks import CUT_BOUND, refutation

_ANY, _PROPER = Space("cycle"), Space("cycle", valuations=range(1, 5), whole_cycle=False)
# What is left once nobody wants the whole cycle, recorded to compare each run with.
_WITHOUT_WHOLE_CYCLE: dict[str, Status] = {
    "copy-predecessor": "refuted",
    "zero-outside": "bounded",
    "shifted-arcs": "bounded",
    "fixed-origin": "refuted",
}

CLAIM = PaperClaim(
    "thm-4.1",
    "Cycle: 4(1 - ln r)",
    "On a cycle, the optimum is at most 4(1 - ln r) times the expected profit of the algorithm of "
    "Figure 3.",
    formula=r"\mathrm{Opt} \leq 4(1 - \ln r) \cdot \mathrm{E}[\mathrm{Profit}(p)]",
    expected="refuted",
    repair="thm-4.1-repaired",
    finding="Theorem 4.1 fails under each of the four readings of Figure 3 that were tried. Under "
    "two of them, the only counterexamples found have a customer who wants the whole cycle.",
    depends_on=["claim-4.1", "claim-4.2"],
    checks=[
        *(
            expecting(
                status,
                solver_search(algorithm_named("cycle-as-printed", reading), CUT_BOUND, _PROPER),
            )
            for reading, status in _WITHOUT_WHOLE_CYCLE.items()
        ),
        *(
            refutation("cycle-as-printed", CUT_BOUND, _ANY, reading)
            for reading, status in _WITHOUT_WHOLE_CYCLE.items()
            if status != "refuted"
        ),
        expecting("refuted", fuzzed(algorithm_named("cycle-as-printed"), CUT_BOUND, _PROPER)),
    ],
    notes=[
        Note(
            "Figure 3 gives no rule that turns partial sums into prices, and its arcs lack the "
            "shift by one that the line's have."
        ),
        *(Note(f"Reading {name}: {reading}.") for name, reading in READINGS.items()),
    ],
)
