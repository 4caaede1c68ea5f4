"""The claims about Line_Cut."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import sympy

from highway_verify.audit.algebra import Decided, algebra, positive, same
from highway_verify.audit.claim import PaperClaim, tie_checks
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Twin
from highway_verify.audit.searches import as_algorithm, every_instance, swept
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space

from ..definitions import line_statements as stated
from ..definitions.cuts import side
from ..definitions.line_statements import (
    CUT_RATIO,
    EXPECTED_VALUE,
    HARMONIC_FACTOR,
    LINE_CUT,
    TAU_1,
)
from ..definitions.market import Profit
from ..definitions.notions import l, m, n, s
from ..definitions.steps import times
from ..line import cut
from ..tie.comparing import model_of
from ..tie.other_steps import OTHER_STEPS
from . import variants
from .common import (
    CUT_BOUND,
    LN_FACTS,
    NEARLY_CUT_RATIO,
    coupon_assumption,
    coupon_model,
    independence,
    proof_of,
    ratio_searches,
)
from .cut_witnesses import dependent_marks_differ, differs_under_discount, falls_short

_DEPENDENT = as_algorithm(variants.line_cut_with_dependent_marks, "line")
_DEPENDENT_SEEDS = as_algorithm(variants.line_cut_at_best_dependent_seed, "line")
_SPACE = Space("line", 2, 3, range(1, 4))


def _harmonic_bound() -> Iterator[Decided]:
    k = sympy.Symbol("k", positive=True)
    gap = sympy.log(k + 1) - sympy.log(k) - 1 / (k + 1)
    yield from (positive(-gap.diff(k)), same(sympy.limit(gap, k, sympy.oo), 0))


THEOREM = PaperClaim(
    "thm-3.2",
    "Line_Cut: 4(1 - ln r)",
    "On a line, the optimum is at most 4(1 - ln r) times the expected profit of Line_Cut.",
    formula=r"\mathrm{Opt} \leq 4(1 - \ln r) \cdot \mathrm{E}[\mathrm{Profit}(\tau)]",
    proof=proof_of(
        stated.THM_3_2,
        cut.theorem_3_2,
        Twin("3.99 in place of 4", CUT_RATIO, NEARLY_CUT_RATIO, Instance.line(1, [(1, 1, 1)])),
    ),
    depends_on=["claim-3.3", "claim-3.4"],
    checks=[
        LN_FACTS,
        algebra(
            "The harmonic bound: ln(k + 1) - ln k - 1/(k + 1) falls toward 0, so it is positive.",
            _harmonic_bound,
        ),
        *ratio_searches(LINE_CUT, CUT_RATIO),
    ],
    guards=tie_checks(map(model_of, OTHER_STEPS)),
    assumptions=[
        independence(swept(_DEPENDENT, CUT_BOUND, Space("line", 3, 2, [1, 2]))),
        coupon_model(LINE_CUT, CUT_RATIO),
    ],
)


QUARTER = PaperClaim(
    "claim-3.3",
    "E[Val(K)] is a quarter",
    "In Line_Cut, the expected value of the cut K is a quarter of the sum of all valuations, and "
    "so at least a quarter of the optimum.",
    formula=r"\mathrm{E}[\mathrm{Val}(K)] = \frac{1}{4} \sum_j w_j \geq \frac{1}{4} \mathrm{Opt}",
    proof=proof_of(
        stated.CLAIM_3_3,
        cut.claim_3_3,
        Twin(
            "1/3.99 in place of 1/4",
            4 * EXPECTED_VALUE,
            Fraction("3.99") * EXPECTED_VALUE,
            Instance.line(1, [(1, 1, 1)]),
        ),
    ),
    checks=[grounded(stated.CLAIM_3_3.term, {n: 3, m: 2})],
    assumptions=[
        independence(
            every_instance(
                "With alternating marks", Space("line", 3, 2, [1, 2]), dependent_marks_differ
            )
        )
    ],
)


LAYERS = PaperClaim(
    "claim-3.4",
    "Val(K) from the profits",
    "For every cut K, Val(K) is the profit of tau_s plus the sum over x = s + 1..l of the profit "
    "of tau_x divided by x.",
    formula=r"\mathrm{Val}(K) = \mathrm{Profit}(\tau_s) + \sum_{x=s+1}^{\ell} "
    r"\frac{\mathrm{Profit}(\tau_x)}{x}",
    proof=proof_of(
        stated.CLAIM_3_4,
        cut.claim_3_4,
        Twin(
            "only the term for s",
            stated.layered(TAU_1),
            Profit(times(s, TAU_1)),
            Instance.line(1, [(1, 1, 1), (1, 1, 2)]),
            {side: lambda node: node == 1},
        ),
    ),
    checks=[grounded(stated.CLAIM_3_4.term, {n: 2, m: 2, s: 3, l: 3})],
    assumptions=[
        coupon_assumption(
            every_instance(
                "In the discount model", Space("line", 2, 2, [1, 2]), differs_under_discount
            )
        )
    ],
)


DERANDOMIZED = PaperClaim(
    "rem-3.1",
    "Line_Cut can be derandomised",
    "Line_Cut, run at the best of at most 2(n + 1) points of a pairwise independent sample space, "
    "has the ratio 4(1 - ln r) with certainty.",
    formula=r"\mathrm{Opt} \leq 4(1 - \ln r) \cdot \max_{\omega \in \Omega} "
    r"\mathrm{Profit}(\tau(\omega)), \quad |\Omega| \leq 2(n+1)",
    proof=proof_of(
        stated.REM_3_1,
        cut.remark_3_1,
        Twin("one point fewer", 2 * (n + 1), 2 * n + 1, Instance.line(1, [(1, 1, 1)])),
    ),
    depends_on=["claim-3.4"],
    checks=[LN_FACTS, *ratio_searches(stated.LINE_CUT_DERANDOMIZED, CUT_RATIO)],
    assumptions=[
        independence(swept(_DEPENDENT_SEEDS, CUT_BOUND, Space("line", 3, 2, [1, 2]))),
        coupon_model(stated.LINE_CUT_DERANDOMIZED, CUT_RATIO),
    ],
)


IMPROVED = PaperClaim(
    "thm-3.2-improved",
    "Line_Cut: 4(1 + H_l - H_s)",
    "On a line, the sum of all valuations is at most 4(1 + H_l - H_s) times the expected profit "
    "of Line_Cut, where H_k is the k-th harmonic number.",
    formula=r"\sum_j w_j \leq 4(1 + H_\ell - H_s) \cdot \mathrm{E}[\mathrm{Profit}(\tau)]",
    amends="thm-3.2",
    finding="Line_Cut has the ratio 4(1 + H_l - H_s), which is at most 4(1 - ln r), and has it "
    "against the sum of all valuations.",
    proof=proof_of(
        stated.THM_3_2_IMPROVED,
        cut.sharper_line_cut,
        Twin(
            "3.99 in place of 4",
            4 * HARMONIC_FACTOR,
            Fraction("3.99") * HARMONIC_FACTOR,
            Instance.line(1, [(1, 1, 1), (1, 1, 2)]),
        ),
    ),
    depends_on=["claim-3.3", "claim-3.4"],
    checks=[
        grounded(stated.THM_3_2_IMPROVED.term, {n: 2, m: 2, s: 2, l: 2}),
        every_instance("line-cut against all valuations", _SPACE, partial(falls_short, "coupon")),
    ],
    assumptions=[
        coupon_assumption(
            every_instance("In the discount model", _SPACE, partial(falls_short, "discount"))
        )
    ],
)
