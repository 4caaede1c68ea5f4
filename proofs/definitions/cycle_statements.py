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
from highway_verify.steps.directed_cut import DirectedCut, exact_cut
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
    """Its name puts a routine into the plan. When the function is run, `played_by` cuts."""

    routine: str
    played_by: DirectedCut

    def __call__(self, nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
        return self.played_by(nodes, arcs, rng)


def _random_cut(nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
    return fair_sides(nodes, rng)


def _with_cut(algorithm: Traced, words: str, routine: str, played_by: DirectedCut) -> Traced:
    function: Any = algorithm.function
    with_cut = partial(function, cut=_StandInCut(routine, played_by))
    return traced(f"{algorithm.name} with {words}", with_cut, algorithm.topology)


EXACT_CUT = built_in_algorithm("cycle-single-val")
LINE_EXACT_CUT = built_in_algorithm("line-single-val")
ANY_CUT = _with_cut(EXACT_CUT, "any cut", "any", _random_cut)
CITED_CUT = _with_cut(EXACT_CUT, "the cited cut", CITED_ROUTINE, _random_cut)
# These have the plans that `--cut sdp` runs. A stand-in spares the audit an SDP solver.
CERTIFIED_CUT, LINE_CERTIFIED_CUT = (
    _with_cut(algorithm, "a stand-in for the certified cut", "certified", exact_cut)
    for algorithm in (EXACT_CUT, LINE_EXACT_CUT)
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
CLAIM_4_4 = Statement(SETTING, OUTSIDE_BY_CITED_CUT & OUTSIDE_BY_ANY_CUT, _ALL_CUTS)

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
RATIO_BY_ANY_CUT = Implies(GOOD_CUT & (a <= 3), ANY_CUT.has_ratio(1 + 2 * a / 3))
THM_4_2_IMPROVED = Statement(
    SETTING, CITED_CUT.has_ratio(SHARPER_SINGLE_RATIO) & RATIO_BY_ANY_CUT, _ALL_CUTS
)

# These four cite nothing. The setting of each says what its cut promises: the maximum, or 0.859 of
# it. The cut of one run is itself such a routine, so each ratio also holds of each run.
EXACT_LINE_RATIO, CERTIFIED_LINE_RATIO = as_term(2), as_term(Fraction("2.329"))
EXACT_CYCLE_RATIO = as_term(Fraction(7, 3))
CLAIM_4_4_EXACT = about(LINE_EXACT_CUT, LINE_EXACT_CUT.has_ratio(EXACT_LINE_RATIO))
CLAIM_4_4_CERTIFIED = about(LINE_CERTIFIED_CUT, LINE_CERTIFIED_CUT.has_ratio(CERTIFIED_LINE_RATIO))
THM_4_2_EXACT = about(EXACT_CUT, EXACT_CUT.has_ratio(EXACT_CYCLE_RATIO))
THM_4_2_CERTIFIED = about(
    CERTIFIED_CUT,
    CERTIFIED_CUT.has_ratio(SINGLE_RATIO) & CERTIFIED_CUT.has_ratio(SHARPER_SINGLE_RATIO),
)
