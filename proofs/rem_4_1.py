"""Remark 4.1, which is false under the first reading of Figure 3."""

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.algorithms.cycle_as_printed import (
    DEFAULT_READING,
    cycle_as_printed_derandomized,
)
from highway_verify.audit.claim import Note, PaperClaim
from highway_verify.audit.searches import expecting, solver_search
from highway_verify.spaces.space import Space

from .standard_checks import CUT_BOUND

_DERANDOMIZED = Algorithm(
    "cycle-as-printed-derandomized",
    "cycle",
    cycle_as_printed_derandomized,
    None,
    "rem-4.1",
    reading=DEFAULT_READING,
)

CLAIM = PaperClaim(
    "rem-4.1",
    "Cycle can be derandomised",
    "The algorithm of Figure 3, run at the best point of a small pairwise independent sample "
    "space, has the ratio 4(1 - ln r) with certainty.",
    formula=r"\mathrm{Opt} \leq 4(1 - \ln r) \cdot \max_{\omega \in \Omega} "
    r"\mathrm{Profit}(p(\omega))",
    expected="refuted",
    repair="thm-4.1-repaired",
    finding="Remark 4.1 fails under the first reading of Figure 3, where some instances earn "
    "nothing however the vertices are marked.",
    depends_on=["thm-4.1"],
    checks=[
        expecting(
            "refuted", solver_search(_DERANDOMIZED, CUT_BOUND, Space("cycle", whole_cycle=False))
        )
    ],
    notes=[Note("Only the first reading, copy-predecessor, is searched here.")],
)
