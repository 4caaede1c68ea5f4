"""The ratio of line-levels, and the reading under which Theorem 4.1 holds."""

from fractions import Fraction

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.proof import Twin
from highway_verify.audit.searches import fuzzed, solver_search, swept
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import PriceModel
from highway_verify.spaces.space import Space

from ..definitions.level_statements import THM_3_2_LEVELS, THM_4_1_AS_ON_LINE, TOP, uniform_odds
from ..definitions.line_statements import CUT_RATIO
from ..general.built_in import cycle_as_on_line, levels_on_line
from ..guarantees import guarantee
from .common import CUT_BOUND, LN_FACTS, NEARLY_CUT_RATIO, coupon_assumption, proof_of

_LEVELS = algorithm_named("line-levels")
_AS_ON_LINE = algorithm_named("cycle-as-printed", "as-on-line")
_DISCOUNT = PriceModel("discount")
# On valuations up to 19 the algorithm takes 2 to 5 levels, whichever makes the ratio least.
_BEST_OF_FOUR = f"min({', '.join(guarantee(_LEVELS, top) or '1' for top in range(1, 5))})"

LEVELS = PaperClaim(
    "thm-3.2-levels",
    "line-levels: q levels, not 2",
    "On a line, draw each partial sum uniformly from q levels {0, x, ..., (q - 1)x} and keep the "
    "best real x. For every q >= 2, the optimum is at most (2q/(q - 1))(1 + ln((q - 1)/r)) times "
    "the expected profit. line-levels chooses q from r.",
    formula=r"\mathrm{Opt} \leq \frac{2q}{q - 1} \left(1 + \ln \frac{q - 1}{r}\right) \cdot "
    r"\mathrm{E}[\mathrm{Profit}(p)]",
    amends="thm-3.2",
    finding="With q levels in place of two, Line_Cut's method has the ratio (2q/(q - 1))(1 + "
    "ln((q - 1)/r)). That is the paper's bound at q = 2, and as r falls a larger q brings the "
    "leading constant from 4 toward 2.",
    proof=proof_of(
        THM_3_2_LEVELS,
        levels_on_line,
        Twin(
            "1.99q in place of 2q",
            uniform_odds(TOP),
            Fraction("1.99") * (TOP + 1) / TOP,
            Instance.line(1, [(1, 1, 1)]),
        ),
    ),
    checks=[
        LN_FACTS,
        solver_search(_LEVELS, _BEST_OF_FOUR, Space("line", 2, 3, [1, 2, 3, 5])),
        swept(_LEVELS, _BEST_OF_FOUR, Space("line", 2, 2, [1, 3, 5])),
        fuzzed(_LEVELS, _BEST_OF_FOUR, Space("line", 2, 5, range(1, 20)), cases=25),
    ],
    assumptions=[
        coupon_assumption(
            solver_search(_LEVELS, _BEST_OF_FOUR, Space("line", 2, 2, [1, 3]), _DISCOUNT)
        )
    ],
)

AS_ON_LINE = PaperClaim(
    "thm-4.1-as-on-line",
    "line's graph: 4(1 - ln r)",
    "On a cycle, build the graph as on the line, with n + 1 nodes that are each marked by "
    "themselves. Then the optimum is at most 4(1 - ln r) times the expected profit of the "
    "algorithm of Figure 3.",
    formula=r"s_0, \ldots, s_n \in \{0, x\} \ \Rightarrow\ \mathrm{Opt} \leq 4(1 - \ln r) \cdot "
    r"\mathrm{E}[\mathrm{Profit}(p)]",
    amends="thm-4.1",
    finding="Theorem 4.1 holds if the graph is built as on the line, with n + 1 nodes in place of "
    "the printed n.",
    proof=proof_of(
        THM_4_1_AS_ON_LINE,
        cycle_as_on_line,
        Twin("3.99 in place of 4", CUT_RATIO, NEARLY_CUT_RATIO, Instance.cycle(2, [(2, 1, 1)])),
    ),
    checks=[
        LN_FACTS,
        solver_search(_AS_ON_LINE, CUT_BOUND, Space("cycle", 3, 3, range(1, 4))),
        swept(_AS_ON_LINE, CUT_BOUND, Space("cycle", 3, 2, [1, 2])),
        fuzzed(_AS_ON_LINE, CUT_BOUND, Space("cycle", 5, 5, range(1, 201)), cases=40),
    ],
    assumptions=[
        coupon_assumption(
            solver_search(_AS_ON_LINE, CUT_BOUND, Space("cycle", 3, 3, range(1, 5)), _DISCOUNT)
        )
    ],
)
