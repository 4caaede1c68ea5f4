"""The claims about the parts of Cyc_Single_Val: sigma, tau_out, and the sums beside h."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from highway_verify.audit.claim import Assumption, Check, Note, PaperClaim
from highway_verify.audit.formulas import unknown
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Twin
from highway_verify.audit.searches import every_instance, shown_by
from highway_verify.kernel.notation import as_term
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.syntax import Implies

from ..cycle import inside, outside
from ..cycle.g_out import G_OUT
from ..definitions import cycle_statements as stated
from ..definitions.cuts import FG_CUTS, FG_SIDE, FG_WEIGHT, PAPER_A, feige_goemans, side
from ..definitions.cycle_statements import LEFT_OF_H, OPT_IN, SIGMA_PROFIT
from ..definitions.market import j
from ..definitions.notions import l, m, n, s, w
from . import single_witnesses as witnesses
from .common import proof_of, ratio_searches, single_valuation, u0_in_l

_SPACE = Space("cycle", 3, 2, range(1, 5))
LINE_SEARCHES = ratio_searches(stated.LINE_EXACT_CUT, stated.EXACT_LINE_RATIO)
TWO_ITEMS_OUTSIDE = Instance.cycle(3, [(1, 1, 1), (2, 2, 1)])


def grounded_for_one_cut(statement: Term) -> Check:
    """Search with the routine, cited or not, played by any one cut that the statement allows."""
    fixed: dict[Term | Symbol, object] = {
        s: 1,
        l: 1,
        w: lambda _: 1,
        FG_CUTS: lambda *_: 1,
        FG_WEIGHT: lambda *_: Fraction(1),
        FG_SIDE: lambda *arguments: unknown(side)(arguments[-1]),
        outside.ROUTINE.space.size: 1,
        outside.ROUTINE.space.weight: lambda _: Fraction(1),
    }
    return grounded(
        statement, {n: 3, m: 2}, fixed, ", valuation 1, and any cut that meets the ratio"
    )


def grounded_for_any_good_cut(conclusion: Term) -> Check:
    good = feige_goemans(G_OUT).meets_ratio(PAPER_A)
    return grounded_for_one_cut(Implies(stated.SETTING & good, conclusion))


SIGMA = PaperClaim(
    "claim-4.3",
    "the profit of sigma",
    "In Cyc_Single_Val, sigma earns the valuation from everybody who wants item h, which is at "
    "least their part of the optimum.",
    formula=r"\mathrm{Profit}(\sigma) = |E_{\mathrm{in}}| \geq \mathrm{Opt}^{\mathrm{in}}",
    proof=proof_of(
        stated.CLAIM_4_3,
        inside.claim_4_3,
        Twin(
            "more than Opt_in",
            OPT_IN <= SIGMA_PROFIT,
            OPT_IN < SIGMA_PROFIT,
            Instance.cycle(2, [(2, 2, 1)]),
        ),
    ),
    checks=[grounded(stated.CLAIM_4_3.term, {n: 3, m: 3})],
    notes=[Note("Step 4 of Figure 4 assigns x to 1. It is read as giving item h the price 1.")],
    assumptions=[
        single_valuation(
            every_instance(
                "With several valuations",
                Space("cycle", 3, 2, range(1, 4)),
                witnesses.sigma_falls_short,
            )
        )
    ],
)


TAU_OUT = PaperClaim(
    "claim-4.4",
    "the profit of tau_out",
    "In Cyc_Single_Val, tau_out earns at least Opt_out/a in expectation from those who avoid item "
    "h, if the directed cut has the ratio 2/a. For the cut of Feige and Goemans, a = 2/0.859. "
    "For a line algorithm that needs no citation, see claim-4.4-certified and claim-4.4-exact.",
    formula=r"\mathrm{E}[\mathrm{Profit}(\tau_{\mathrm{out}})] \geq \mathrm{Opt}^{\mathrm{out}} / "
    r"a, \quad a = 2/0.859",
    expected="conditional",
    proof=proof_of(
        stated.CLAIM_4_4,
        outside.claim_4_4,
        Twin("a = 1.99", as_term(PAPER_A), Fraction("1.99"), TWO_ITEMS_OUTSIDE, {stated.a: 2}),
    ),
    checks=[grounded_for_any_good_cut(stated.OUTSIDE_BY_CITED_CUT), *LINE_SEARCHES],
    notes=[
        Note(
            "The cited cut is randomised, so the claim holds in expectation. The paper states it "
            "outright."
        )
    ],
    assumptions=[
        Assumption(
            "cut-ratio",
            "The directed cut is near the maximum.",
            every_instance(
                "With any cut",
                replace(_SPACE, single_valuation=True),
                partial(witnesses.some_cut_falls_short, False),
            ),
        ),
        single_valuation(
            every_instance(
                "With several valuations", _SPACE, partial(witnesses.some_cut_falls_short, True)
            )
        ),
    ],
)


BESIDE_H = PaperClaim(
    "claim-4.5",
    "sums left and right of h",
    "In Cyc_Single_Val with u_0 in L, the items of a bundle that come after h cost 0 or 1 "
    "together, and those before h cost -1, 0 or 1, in units of the valuation.",
    formula=r"p(e_j^R) \in \{0, 1\}, \quad p(e_j^L) \in \{-1, 0, 1\}",
    proof=proof_of(
        stated.CLAIM_4_5,
        outside.claim_4_5,
        Twin(
            "never -1 on the left",
            stated.LEFT_VALUES,
            (LEFT_OF_H == 0) | (LEFT_OF_H == l),
            Instance.cycle(3, [(1, 1, 1), (2, 2, 1), (2, 3, 1)]),
            {j: 2, outside.ROUTINE.sides: lambda _, node: node == 1},
        ),
    ),
    checks=[grounded(stated.CLAIM_4_5.term, {n: 4, m: 2})],
    notes=[
        Note(
            "Moving u_0 into L gives at least as many crossing arcs. The proof says more.",
            shown_by(
                "Moving u_0 can leave the cut as it is",
                Space("line", 2, 1, [1]),
                witnesses.moving_u0_gains_nothing,
            ),
        )
    ],
    assumptions=[
        u0_in_l(
            every_instance(
                "With u_0 anywhere", Space("cycle", 3, 3, [1]), witnesses.right_sum_is_negative
            )
        )
    ],
)
