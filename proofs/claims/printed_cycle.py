"""The claims about Figure 3, which are false as long as its graph has the printed vertices."""

from functools import partial

from highway_verify.algorithms.catalogue import Algorithm, algorithm_named
from highway_verify.algorithms.cycle_as_printed import (
    DEFAULT_READING,
    READINGS,
    cycle_as_printed_derandomized,
)
from highway_verify.audit.claim import Note, PaperClaim
from highway_verify.audit.evidence import Status
from highway_verify.audit.searches import expecting, fuzzed, solver_search
from highway_verify.spaces.space import Space

from .common import CUT_BOUND, refutation
from .printed_cuts import cannot_be_priced, mean_differs, replay_mean, replay_pricing
from .printed_cycle_search import smallest_counterexample

_ANY, _PROPER = Space("cycle"), Space("cycle", valuations=range(1, 5), whole_cycle=False)
# What is left once nobody wants the whole cycle, recorded to compare each run with.
_WITHOUT_WHOLE_CYCLE: dict[str, Status] = {
    "copy-predecessor": "refuted",
    "zero-outside": "bounded",
    "shifted-arcs": "bounded",
    "fixed-origin": "refuted",
}

_DERANDOMIZED = Algorithm(
    "cycle-as-printed-derandomized",
    "cycle",
    cycle_as_printed_derandomized,
    "rem-4.1",
    reading=DEFAULT_READING,
)

THEOREM = PaperClaim(
    "thm-4.1",
    "Cycle: 4(1 - ln r)",
    "On a cycle, the optimum is at most 4(1 - ln r) times the expected profit of the algorithm of "
    "Figure 3.",
    formula=r"\mathrm{Opt} \leq 4(1 - \ln r) \cdot \mathrm{E}[\mathrm{Profit}(p)]",
    expected="refuted",
    repair="thm-4.1-repaired",
    finding="Theorem 4.1 fails as printed, under each of four readings of Figure 3. Under two of "
    "them, the only counterexamples found have a customer who wants the whole cycle. The theorem "
    "holds if the graph is built as on the line (thm-4.1-as-on-line).",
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


QUARTER = PaperClaim(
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
            subject, 12, partial(mean_differs, reading), partial(replay_mean, reading)
        )
        for subject, reading in (
            ("With the printed arcs, and nobody who wants the whole cycle", DEFAULT_READING),
            ("With the arcs shifted as on the line", "shifted-arcs"),
        )
    ],
)


LAYERS = PaperClaim(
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
            cannot_be_priced,
            replay_pricing,
        )
    ],
)


DERANDOMIZED = PaperClaim(
    "rem-4.1",
    "Cycle can be derandomised",
    "The algorithm of Figure 3, run at the best point of a small pairwise independent sample "
    "space, has the ratio 4(1 - ln r) with certainty.",
    formula=r"\mathrm{Opt} \leq 4(1 - \ln r) \cdot \max_{\omega \in \Omega} "
    r"\mathrm{Profit}(p(\omega))",
    expected="refuted",
    repair="thm-4.1-repaired",
    finding="Remark 4.1 only derandomises the algorithm of Theorem 4.1, and inherits its failure: "
    "under the first reading, some instances earn nothing however the vertices are marked.",
    inherits="thm-4.1",
    depends_on=["thm-4.1"],
    checks=[
        expecting(
            "refuted", solver_search(_DERANDOMIZED, CUT_BOUND, Space("cycle", whole_cycle=False))
        )
    ],
    notes=[Note("Only the first reading, copy-predecessor, is searched here.")],
)
