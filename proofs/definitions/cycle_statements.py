"""What is claimed about cycles: section 4 of the paper, its repair, and a sharper result.

In Cyc_Single_Val, the paper's item h is item n, and everybody's valuation is l.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from highway_verify.algorithms.cycle_as_printed import cycle_as_printed_derandomized
from highway_verify.kernel.notation import Value, as_term
from highway_verify.kernel.terms import Term
from highway_verify.model.dag import Arc
from highway_verify.steps.coins import fair_sides
from highway_verify.steps.plan import PriceOutsideLastItem
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Bool, Family, If, Implies, Real, below, indicator

from .cuts import CITED_ROUTINE, PAPER_A
from .cycles import wants_last_item
from .line_statements import CUT_RATIO, profit_among, seeds_of
from .market import Profit, better, j
from .notions import first, l, last, m, n
from .traced import Statement, Traced, about, built_in_algorithm, traced

AS_PRINTED, CYCLE_CUT = built_in_algorithm("cycle-as-printed"), built_in_algorithm("cycle-cut")
CYCLE_CUT_DERANDOMIZED = built_in_algorithm("cycle-cut-derandomized")
AS_PRINTED_DERANDOMIZED = traced(
    "cycle-as-printed-derandomized", cycle_as_printed_derandomized, "cycle"
)

# These two are false. They are stated for the first reading of Figure 3.
THM_4_1 = about(AS_PRINTED, AS_PRINTED.has_ratio(CUT_RATIO))
REM_4_1 = about(AS_PRINTED_DERANDOMIZED, AS_PRINTED_DERANDOMIZED.has_ratio(CUT_RATIO))

THM_4_1_REPAIRED = about(
    CYCLE_CUT,
    And(
        CYCLE_CUT.has_ratio(CUT_RATIO),
        CYCLE_CUT_DERANDOMIZED.has_ratio(CUT_RATIO),
        seeds_of(CYCLE_CUT_DERANDOMIZED) <= 2 * n,
    ),
    CYCLE_CUT_DERANDOMIZED,
)


@dataclass(frozen=True)
class _StandInCut:
    """Its name puts a routine into the plan. When it is run, it may return any cut."""

    routine: str

    def __call__(self, nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
        return fair_sides(nodes, rng)


EXACT_CUT = built_in_algorithm("cycle-single-val")
LINE_SINGLE_VAL = built_in_algorithm("line-single-val")
_function: Any = EXACT_CUT.function
ANY_CUT, CITED_CUT = (
    traced(f"cycle-single-val with {words}", partial(_function, cut=_StandInCut(routine)), "cycle")
    for routine, words in (("any", "any cut"), (CITED_ROUTINE, "the cited cut"))
)
_ALL_CUTS = (CITED_CUT, ANY_CUT, EXACT_CUT)
a = Real("a")


def sigma(algorithm: Traced) -> Term:
    return algorithm.prices(lambda output: output.candidates[0])


def tau(algorithm: Traced) -> Term:
    return algorithm.prices(lambda output: output.candidates[1])


def tau_out(algorithm: Traced) -> Term:
    return algorithm.prices(lambda output: output.candidates[1].candidates[0].others)


def profit_outside(prices: Family) -> Term:
    return profit_among(lambda j: ~wants_last_item(j), prices)


def span(prices: Family, start: Value, end: Term) -> Term:
    """The price of the items start..end."""
    return Sum(lambda i: prices(start + i), end - start + 1)


def sharper_single_ratio(a: Any) -> Any:
    return 1 + 2 * a / 3


EXACT_LINE_RATIO, EXACT_CYCLE_RATIO = as_term(2), as_term(sharper_single_ratio(Fraction(2)))
SETTING = CITED_CUT.setting
INSIDE = Sum(lambda j: indicator(wants_last_item(j)), m)
OPT_IN, OPT_OUT = profit_among(wants_last_item, better), profit_outside(better)
GOOD_CUT = ANY_CUT.part(
    lambda it, _: And(*it.sources[0].hypotheses, it.sources[0].chance.meets_ratio(a), a >= 2),  # type: ignore[union-attr]
    Bool("unknown_cut"),
)
SIGMA_PROFIT = Profit(sigma(CITED_CUT))
CLAIM_4_3 = Statement(SETTING, (SIGMA_PROFIT == l * INSIDE) & (OPT_IN <= SIGMA_PROFIT), _ALL_CUTS)

OUTSIDE_BY_CITED_CUT = OPT_OUT <= PAPER_A * CITED_CUT.expect(profit_outside(tau_out(CITED_CUT)))
OUTSIDE_BY_ANY_CUT = Implies(
    GOOD_CUT, OPT_OUT <= a * ANY_CUT.expect(profit_outside(tau_out(ANY_CUT)))
)
# line-single-val has the ratio a only as the algorithm that prices the outside line.
_line_outside = LINE_SINGLE_VAL.part(lambda it, step: it.prices(PriceOutsideLastItem(step)), better)
CLAIM_4_4 = Statement(
    SETTING,
    OUTSIDE_BY_CITED_CUT & OUTSIDE_BY_ANY_CUT,
    (*_ALL_CUTS, LINE_SINGLE_VAL),
    (LINE_SINGLE_VAL, EXACT_LINE_RATIO) if _line_outside is tau_out(ANY_CUT) else None,
)

LEFT_OF_H = span(tau_out(ANY_CUT), first(j), n - 1)
RIGHT_OF_H = If(first(j) > last(j), span(tau_out(ANY_CUT), 1, last(j)), 0)
LEFT_VALUES = (LEFT_OF_H == -l) | (LEFT_OF_H == 0) | (LEFT_OF_H == l)
CLAIM_4_5 = Statement(
    SETTING & below(j, m),
    Implies(wants_last_item(j), ((RIGHT_OF_H == 0) | (RIGHT_OF_H == l)) & LEFT_VALUES),
    _ALL_CUTS,
)
CLAIM_4_6 = Statement(
    SETTING, OPT_OUT / PAPER_A + OPT_IN / 4 <= CITED_CUT.expect(Profit(tau(CITED_CUT))), _ALL_CUTS
)

SINGLE_RATIO, SHARPER_SINGLE_RATIO = as_term(Fraction("2.747")), as_term(Fraction("2.553"))
THM_4_2 = Statement(SETTING, CITED_CUT.has_ratio(SINGLE_RATIO), _ALL_CUTS)
RATIO_BY_ANY_CUT = Implies(GOOD_CUT & (a <= 3), ANY_CUT.has_ratio(sharper_single_ratio(a)))
THM_4_2_IMPROVED = Statement(
    SETTING,
    CITED_CUT.has_ratio(SHARPER_SINGLE_RATIO) & RATIO_BY_ANY_CUT,
    _ALL_CUTS,
    (EXACT_CUT, EXACT_CYCLE_RATIO) if EXACT_CUT.expected is ANY_CUT.expected else None,
)
