"""Claims of one's own. Run them with: highway-verify audit examples/my_claims.py"""

from fractions import Fraction

from highway_verify import Instance
from highway_verify.claims import (
    LN_BELOW_TANGENT,
    LN_OF_PRODUCT,
    Claim,
    Implies,
    Int,
    Proof,
    Sum,
    Twin,
    calc,
    dividing_by,
    induct,
    l,
    ln,
    r,
    ratio_of,
    search,
    theorem,
)

line_cut = ratio_of("line-cut")
BOUND = 4 / r
STATEMENT = line_cut.at_most(BOUND)


def four_over_r():
    of_inverse = [LN_BELOW_TANGENT.at(x=1 / r), LN_OF_PRODUCT.at(x=r, y=1 / r)]
    ln_of_one, divisions = LN_OF_PRODUCT.at(x=1, y=1), [dividing_by(l), dividing_by(r)]
    E, not_negative = line_cut.expected, line_cut.expected_is_not_negative()
    return (
        calc("4/r", line_cut.setting, line_cut.optimum)
        .le(4 * (1 - ln(r)) * E, "Theorem 3.2", theorem("thm-3.2"))
        .le(BOUND * E, "ln(1/r) <= 1/r - 1", of_inverse, ln_of_one, divisions, not_negative)
        .qed()
    )


k = Int("k")
ODD_SUM = Sum(lambda i: 2 * i + 1, k) == k * k

CLAIMS = [
    Claim(
        "too-good",
        "Line_Cut: 3.9/r",
        "The optimum is at most 3.9/r times the expected profit of Line_Cut.",
        checks=[search("line-cut", "3.9/r")],
        expected="refuted",
    ),
    Claim(
        "four-over-r",
        "Line_Cut: 4/r",
        "The optimum is at most 4/r times the expected profit of Line_Cut.",
        checks=[search("line-cut", "4/r")],
        depends_on=["thm-3.2"],
        proof=Proof(
            STATEMENT,
            four_over_r,
            Twin("3.9 for 4", BOUND, Fraction("3.9") / r, Instance.line(1, [(1, 1, 1)])),
            model=line_cut.model,
        ),
    ),
    Claim(
        "odd-numbers",
        "1 + 3 + 5 + ...",
        "The first k odd numbers add up to k^2.",
        proof=Proof(
            Implies(k >= 0, ODD_SUM),
            lambda: induct("odd numbers", ODD_SUM, on=k, unfold=[Sum]),
            Twin("k^3 for k^2", k * k, k**3, false_on={k: 2}),
        ),
    ),
]
