"""Remark 3.1: Line_Cut needs only pairwise independent marks."""

from functools import cache

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import swept
from highway_verify.kernel.rules import Theorem
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Implies

from . import variants
from .claim_3_3 import a_quarter_is_cut
from .lemmas.cuts import CUT_RATIO, best_point_keeps_ratio
from .lemmas.market import better, n, on_line
from .lemmas.parities import digits_suffice
from .models.line_cut import (
    DERANDOMIZED,
    DERANDOMIZED_MODEL,
    OPT,
    PAIRWISE,
    SETTING,
    expected_profit,
)
from .standard_checks import CUT_BOUND, coupon_model, independence, ratio_searches
from .thm_3_2 import LN_FACTS, harmonic_ratio_under

SEEDS = PAIRWISE.space.size
STATEMENT = Implies(SETTING, (SEEDS <= 2 * (n + 1)) & (OPT <= CUT_RATIO * DERANDOMIZED))


@cache
def remark_3_1() -> Theorem:
    by: Facts = [
        harmonic_ratio_under(
            "the ratio on average over the seeds", PAIRWISE, a_quarter_is_cut(PAIRWISE)
        ),
        best_point_keeps_ratio(on_line(better), expected_profit(PAIRWISE)),
        PAIRWISE.form_a_distribution(),
        digits_suffice().at(count=n + 1),
    ]
    return prove("rem-3.1", STATEMENT, by)


_DEPENDENT = variants.as_algorithm("line", variants.line_cut_at_best_dependent_seed)

CLAIM = PaperClaim(
    "rem-3.1",
    "Line_Cut can be derandomised",
    "Line_Cut, run at the best of at most 2(n + 1) points of a pairwise independent sample space, "
    "has the ratio 4(1 - ln r) with certainty.",
    formula=r"\mathrm{Opt} \leq 4(1 - \ln r) \cdot \max_{\omega \in \Omega} "
    r"\mathrm{Profit}(\tau(\omega)), \quad |\Omega| \leq 2(n+1)",
    proof=Proof(
        STATEMENT,
        remark_3_1,
        Twin("one point fewer", 2 * (n + 1), 2 * n + 1, Instance.line(1, [(1, 1, 1)])),
        model=DERANDOMIZED_MODEL,
    ),
    depends_on=["claim-3.4"],
    checks=[LN_FACTS, *ratio_searches("line-cut-derandomized", CUT_BOUND)],
    assumptions=[
        independence(swept(_DEPENDENT, CUT_BOUND, Space("line", 3, 2, [1, 2]))),
        coupon_model("line-cut-derandomized", CUT_BOUND),
    ],
)
