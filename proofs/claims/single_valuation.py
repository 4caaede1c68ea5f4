"""The claims about Cyc_Single_Val as a whole."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import sympy

from highway_verify.audit.algebra import Decided, algebra, less, positive, same
from highway_verify.audit.claim import Assumption, Check, Note, PaperClaim
from highway_verify.audit.proof import Twin
from highway_verify.audit.searches import as_algorithm, every_instance, shown_by, swept
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space

from ..cycle import inside as through_h
from ..cycle import single_valuation as whole
from ..definitions import cycle_statements as stated
from ..definitions.cuts import PAPER_A
from ..definitions.cycle_statements import EXACT_CUT, EXACT_CYCLE_RATIO, OPT_IN, SINGLE_RATIO
from ..guarantees import bound_text
from . import variants
from .common import coupon_model, proof_of, ratio_searches, single_valuation, u0_in_l
from .outside_h import TWO_ITEMS_OUTSIDE, grounded_for_any_good_cut
from .single_witnesses import tau_falls_short

_SPACE = Space("cycle", 3, 6, [1])
_ANY_VALUATIONS = as_algorithm(variants.cycle_single_val_on_any_valuations, "cycle")
_THREE_ITEMS = Space("cycle", 3, 3, [1])
_SCORING_H_ALONE = as_algorithm(variants.cycle_single_val_scoring_h_alone)
_NO_CITATION = "For ratios that need no citation, see thm-4.2-certified and thm-4.2-exact."
CYCLE_SEARCHES = ratio_searches(EXACT_CUT, EXACT_CYCLE_RATIO)


def _whole_vector_score(without: Check) -> Assumption:
    return Assumption(
        "whole-vector-score", "Step 7 scores each price of h together with tau_out.", without
    )


def _literal_ratio_is_3(instance: Instance) -> bool:
    return variants.optimum(instance) == 3 * variants.expected(_SCORING_H_ALONE.function, instance)


def _combination() -> Iterator[Decided]:
    a, inside, outside = sympy.symbols("a inside outside", positive=True)
    on_sigma, on_tau = (4 - a) / (3 * a + 4), 4 * a / (3 * a + 4)
    yield same(on_sigma + on_tau, 1)
    mixed = on_sigma * inside + on_tau * (outside / a + inside / 4)
    yield same(mixed, 4 * (inside + outside) / (3 * a + 4))
    yield from (positive(weight.subs(a, sympy.Rational(PAPER_A))) for weight in (on_sigma, on_tau))


def assumptions(ratio: Term) -> list[Assumption]:
    several = swept(_ANY_VALUATIONS, bound_text(ratio), Space("cycle", 2, 2, range(1, 7)))
    literal = swept(_SCORING_H_ALONE, bound_text(ratio), _THREE_ITEMS)
    return [single_valuation(several), coupon_model(EXACT_CUT, ratio), _whole_vector_score(literal)]


TAU = PaperClaim(
    "claim-4.6",
    "the profit of tau",
    "In Cyc_Single_Val with the cut of Feige and Goemans, tau earns at least Opt_out/a + Opt_in/4 "
    "in expectation, where a = 2/0.859. " + _NO_CITATION,
    formula=r"\mathrm{E}[\mathrm{Profit}(\tau)] \geq \mathrm{Opt}^{\mathrm{out}} / a + "
    r"\mathrm{Opt}^{\mathrm{in}} / 4",
    expected="conditional",
    proof=proof_of(
        stated.CLAIM_4_6,
        through_h.claim_4_6,
        Twin(
            "all of Opt_in",
            OPT_IN / 4,
            OPT_IN,
            Instance.cycle(3, [(1, 1, 1), (3, 3, 1, 2), (3, 1, 1, 2)]),
        ),
    ),
    depends_on=["claim-4.3", "claim-4.4", "claim-4.5"],
    checks=[grounded_for_any_good_cut(stated.CLAIM_4_6.conclusion)],
    notes=[
        Note(
            "Step 7 of Figure 4 is read as this claim's proof reads it: each price of h is scored "
            "together with tau_out."
        )
    ],
    assumptions=[
        _whole_vector_score(
            every_instance("With h scored alone", _SPACE, partial(tau_falls_short, False))
        ),
        u0_in_l(every_instance("With u_0 anywhere", _SPACE, partial(tau_falls_short, True))),
    ],
)


THEOREM = PaperClaim(
    "thm-4.2",
    "Cyc_Single_Val: 2.747",
    "On a cycle with a single valuation, the optimum is at most 2.747 times the expected profit "
    "of Cyc_Single_Val with the cut of Feige and Goemans. " + _NO_CITATION,
    formula=r"\mathrm{Opt} \leq 2.747 \cdot \mathrm{E}[\mathrm{Profit}(p)]",
    finding="Theorem 4.2 needs Step 7 of Figure 4 to score each price of h together with tau_out, "
    "as the paper's own proof does. Read literally, the step scores h alone, and the ratio is 3 on "
    "three items. To see it, run: highway-verify search thm-4.2 --drop whole-vector-score",
    guards=[
        shown_by(
            "With Step 7 read literally, the ratio can be 3", _THREE_ITEMS, _literal_ratio_is_3
        )
    ],
    expected="conditional",
    proof=proof_of(
        stated.THM_4_2,
        whole.theorem_4_2,
        Twin("1.99 in place of 2.747", SINGLE_RATIO, Fraction("1.99"), TWO_ITEMS_OUTSIDE),
    ),
    depends_on=["claim-4.3", "claim-4.6"],
    checks=[
        algebra(
            "The weights (4 - a)/(3a + 4) and 4a/(3a + 4) are positive, add up to 1, and give "
            "4/(3a + 4) of the optimum.",
            _combination,
        ),
        algebra(
            "At a = 2/0.859, (3a + 4)/4 lies between 2.74621 and 2.74622, below 2.747.",
            lambda: [less("2.74621", "(3*2/0.859 + 4)/4"), less("(3*2/0.859 + 4)/4", "2.74622")],
        ),
        *ratio_searches(EXACT_CUT, SINGLE_RATIO),
    ],
    notes=[
        Note(
            "At the printed a = 2.33, (3a + 4)/4 is 2.7475, which is above 2.747. The unrounded a "
            "= 2/0.859 is needed.",
            algebra(
                "(3 * 2.33 + 4)/4 is more than 2.747.", lambda: [less("2.747", "(3*2.33 + 4)/4")]
            ),
        ),
        Note(
            "Step 2 of Figure 4 has the index i for j, and the proof opens with E_in and E_out "
            "where it means V_in and V_out."
        ),
    ],
    assumptions=assumptions(SINGLE_RATIO),
)


IMPROVED = PaperClaim(
    "thm-4.2-improved",
    "Cyc_Single_Val: 1 + 2a/3",
    "On a cycle with a single valuation, Cyc_Single_Val has the ratio 1 + 2a/3 if its directed "
    "cut has the ratio 2/a, for 2 <= a <= 3. That is 7/3 with an exact cut, and below 2.553 with "
    "the cut of Feige and Goemans. " + _NO_CITATION,
    formula=r"\mathrm{Opt} \leq (1 + 2a/3) \cdot \mathrm{E}[\mathrm{Profit}(p)]",
    amends="thm-4.2",
    finding="Cyc_Single_Val has the ratio 2.553 in place of 2.747, from the same cited cut ratio.",
    expected="conditional",
    proof=proof_of(
        stated.THM_4_2_IMPROVED,
        whole.sharper_single_valuation,
        Twin(
            "1.99 in place of 2.553",
            stated.SHARPER_SINGLE_RATIO,
            Fraction("1.99"),
            TWO_ITEMS_OUTSIDE,
            {stated.a: 2},
        ),
    ),
    depends_on=["claim-4.3", "claim-4.5"],
    checks=[
        algebra(
            "At a = 2/0.859, 1 + 2a/3 is below 2.553.", lambda: [less("1 + 2*(2/0.859)/3", "2.553")]
        ),
        *CYCLE_SEARCHES,
    ],
    assumptions=assumptions(EXACT_CYCLE_RATIO),
)
