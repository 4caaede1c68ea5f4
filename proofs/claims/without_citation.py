"""The single-valuation ratios for the two cuts that `solve` runs. None rests on a citation."""

from fractions import Fraction

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.proof import Twin
from highway_verify.model.instance import Instance

from ..cycle import line_alone, single_valuation
from ..cycle.outside import ROUTINE
from ..definitions import cycle_statements as stated
from ..definitions.traced import Statement
from .common import coupon_model, proof_of
from .cut_promise import KEEPS_ITS_PROMISE
from .outside_h import LINE_SEARCHES, grounded_for_one_cut
from .single_valuation import CYCLE_SEARCHES, assumptions

_CERTIFIED = (
    "with the certified cut of --cut sdp, or any other that holds 0.859 of a valid bound on "
    "every cut"
)


def _lowered(statement: Statement, ratio: str, false_on: Instance) -> Twin:
    """A ratio that fails on this instance under the cut that has only node 1 in R."""
    (algorithm,) = statement.about
    return Twin(
        f"the ratio {ratio}",
        statement.conclusion,
        algorithm.has_ratio(Fraction(ratio)),
        false_on,
        {ROUTINE.sides: lambda _, node: node == 1},
    )


CYCLE_CERTIFIED = PaperClaim(
    "thm-4.2-certified",
    "certified cut: 2.553",
    "On a cycle with a single valuation, the optimum is at most 2.553, and so at most 2.747, times "
    f"the profit of each run of Cyc_Single_Val {_CERTIFIED}.",
    formula=r"\mathrm{cut} \geq 0.859\, U \geq 0.859 \cdot \mathrm{maxdicut} \ \Rightarrow\ "
    r"\mathrm{Opt} \leq 2.553 \cdot \mathrm{Profit}(p)",
    amends="thm-4.2",
    finding="The ratio 2.553, and with it the paper's 2.747, needs no citation if the cut "
    "certifies its own ratio of 0.859, as --cut sdp does or else says that it could not.",
    proof=proof_of(
        stated.THM_4_2_CERTIFIED,
        single_valuation.with_certified_cut,
        _lowered(
            stated.THM_4_2_CERTIFIED,
            "2.49",
            Instance.cycle(
                7,
                [
                    *((2, 2, 1, 7), (3, 3, 1, 7), (5, 5, 1), (6, 6, 1)),
                    *((2, 7, 1, 3), (3, 1, 1, 3), (7, 2, 1, 3)),
                ],
            ),
        ),
    ),
    depends_on=["claim-4.3", "claim-4.5"],
    checks=[KEEPS_ITS_PROMISE, grounded_for_one_cut(stated.THM_4_2_CERTIFIED.term)],
    assumptions=assumptions(stated.SHARPER_SINGLE_RATIO),
)

CYCLE_EXACT = PaperClaim(
    "thm-4.2-exact",
    "exact cut: 7/3",
    "On a cycle with a single valuation, the optimum is at most 7/3 times the profit of "
    "Cyc_Single_Val with a maximum directed cut.",
    formula=r"\mathrm{Opt} \leq \frac{7}{3} \cdot \mathrm{Profit}(p)",
    amends="thm-4.2",
    finding="With a maximum cut, which takes exponential time, Cyc_Single_Val has the ratio 7/3.",
    proof=proof_of(
        stated.THM_4_2_EXACT,
        single_valuation.with_exact_cut,
        _lowered(
            stated.THM_4_2_EXACT,
            "2.33",
            Instance.cycle(4, [(2, 2, 1, 2), (3, 3, 1, 2), (2, 4, 1), (3, 1, 1), (4, 2, 1)]),
        ),
    ),
    depends_on=["claim-4.3", "claim-4.5"],
    checks=CYCLE_SEARCHES,
    assumptions=assumptions(stated.EXACT_CYCLE_RATIO),
)

LINE_CERTIFIED = PaperClaim(
    "claim-4.4-certified",
    "a line, certified cut: 2.329",
    "On a line with a single valuation, the optimum is at most 2.329 times the profit of each run "
    f"of line-single-val {_CERTIFIED}.",
    formula=r"\mathrm{cut} \geq 0.859\, U \geq 0.859 \cdot \mathrm{maxdicut} \ \Rightarrow\ "
    r"\mathrm{Opt} \leq 2.329 \cdot \mathrm{Profit}(p)",
    amends="claim-4.4",
    finding="The line algorithm that Claim 4.4 cites has the ratio 2.329 with the certified cut.",
    proof=proof_of(
        stated.CLAIM_4_4_CERTIFIED,
        line_alone.with_certified_cut,
        _lowered(
            stated.CLAIM_4_4_CERTIFIED,
            "2.28",
            Instance.line(4, [(1, 1, 1, 7), (2, 2, 1, 7), (3, 3, 1), (4, 4, 1)]),
        ),
    ),
    checks=[KEEPS_ITS_PROMISE, grounded_for_one_cut(stated.CLAIM_4_4_CERTIFIED.term)],
    assumptions=[coupon_model(stated.LINE_EXACT_CUT, stated.CERTIFIED_LINE_RATIO)],
)

LINE_EXACT = PaperClaim(
    "claim-4.4-exact",
    "a line, exact cut: 2",
    "On a line with a single valuation, the optimum is at most twice the profit of "
    "line-single-val with a maximum directed cut.",
    formula=r"\mathrm{Opt} \leq 2 \cdot \mathrm{Profit}(p)",
    amends="claim-4.4",
    finding="The line algorithm that Claim 4.4 cites has the ratio 2 with a maximum cut.",
    proof=proof_of(
        stated.CLAIM_4_4_EXACT,
        line_alone.with_exact_cut,
        _lowered(stated.CLAIM_4_4_EXACT, "1.99", Instance.line(2, [(1, 1, 1), (2, 2, 1)])),
    ),
    checks=LINE_SEARCHES,
    assumptions=[coupon_model(stated.LINE_EXACT_CUT, stated.EXACT_LINE_RATIO)],
)

CLAIMS = (CYCLE_CERTIFIED, CYCLE_EXACT, LINE_CERTIFIED, LINE_EXACT)
