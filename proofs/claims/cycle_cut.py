"""The repair of Theorem 4.1 and Remark 4.1."""

from highway_verify.audit.claim import Assumption, PaperClaim
from highway_verify.audit.proof import Twin
from highway_verify.audit.searches import as_algorithm, swept
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space

from ..definitions.cycle_statements import CYCLE_CUT, CYCLE_CUT_DERANDOMIZED, THM_4_1_REPAIRED
from ..definitions.line_statements import CUT_RATIO
from ..general.built_in import repaired_cycle
from . import variants
from .common import CUT_BOUND, LN_FACTS, NEARLY_CUT_RATIO, coupon_model, proof_of, ratio_searches

_NO_TURN = as_algorithm(variants.cycle_cut_without_full_turn, "cycle")

REPAIRED = PaperClaim(
    "thm-4.1-repaired",
    "cycle-cut: 4(1 - ln r)",
    "On a cycle, draw fair bits b_0..b_(n-1), take the partial sums s_i = x b_i and s_n = s_0 + "
    "x, and keep the best x. The optimum is at most 4(1 - ln r) times the expected profit. The "
    "best of at most 2n pairwise independent draws has the same ratio with certainty.",
    formula=r"s_i = x\, b_i,\ \ s_n = s_0 + x \ \Rightarrow\ \mathrm{Opt} \leq 4(1 - \ln r) \cdot "
    r"\mathrm{E}[\mathrm{Profit}(p)]",
    amends="thm-4.1",
    finding="The cycle algorithm has its claimed ratio 4(1 - ln r), and can be derandomised, once "
    "its arcs are drawn as on the line and one full turn is priced at x.",
    proof=proof_of(
        THM_4_1_REPAIRED,
        repaired_cycle,
        Twin("3.99 in place of 4", CUT_RATIO, NEARLY_CUT_RATIO, Instance.cycle(2, [(1, 1, 1)])),
    ),
    checks=[
        LN_FACTS,
        *ratio_searches(CYCLE_CUT, CUT_RATIO),
        *ratio_searches(CYCLE_CUT_DERANDOMIZED, CUT_RATIO),
    ],
    assumptions=[
        Assumption(
            "full-turn",
            "s_n is s_0 + x, and not s_0.",
            swept(_NO_TURN, CUT_BOUND, Space("cycle", 3, 2, [1, 2])),
        ),
        coupon_model(CYCLE_CUT, CUT_RATIO),
    ],
)
