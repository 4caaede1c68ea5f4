"""The randomised cut that Step 6 of Figure 4 calls, and the one result that is cited."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

from highway_verify.audit.claim import Check
from highway_verify.audit.grounding import grounded, unknown
from highway_verify.kernel.notation import Argument, as_term, call
from highway_verify.kernel.rules import Theorem, axiom
from highway_verify.kernel.terms import BOOL, INT, REAL, Symbol, Term
from highway_verify.theories.expectation import ANY_SPACE, SampleSpace
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Bool, Family, Implies, Real

from ..lemmas.market import m, n
from ..lemmas.max_dicut import GRAPH, MAX_DICUT, cut_size, head, is_arc, nodes, side, tail, v
from .cycle_single_val import (
    G_OUT,
    SETTING,
    best_tau_profit,
    g_out_is_a_graph,
    of_g_out,
    output_profit,
    profit_outside,
    tau,
)

FEIGE_GOEMANS_RATIO = Fraction("0.859")
PAPER_A = 2 / FEIGE_GOEMANS_RATIO
a = Real("a")


@dataclass(frozen=True, eq=False)
class Routine:
    """A distribution over cuts, whose expected size is at least 2/a of the maximum."""

    space: SampleSpace
    sides: Callable[[Term], Family]
    a: Term

    def meets_ratio(self, said_of: Callable[[Term], Term] = of_g_out) -> Term:
        size = self.space.expect(lambda point: said_of(cut_size(self.sides(point))))
        return self.space.is_distribution & (2 * said_of(MAX_DICUT) <= self.a * size)

    def expect(self, quantity: Callable[[Family], Term]) -> Term:
        return self.space.expect(lambda point: quantity(self.sides(point)))

    @cached_property
    def earned_outside(self) -> Term:
        return self.expect(lambda side: profit_outside(tau(side)))

    @cached_property
    def earned_by_tau(self) -> Term:
        return self.expect(best_tau_profit)

    @cached_property
    def earned(self) -> Term:
        return self.expect(output_profit)


CUT_SIDE, WEIGHT = Bool("cut_side", 2), ANY_SPACE.weight
ANY_ROUTINE = Routine(ANY_SPACE, lambda point: lambda u: CUT_SIDE(point, u), a)

_GRAPH_SORTS = (is_arc.sort, tail.sort, head.sort, INT, INT)
FG_CUTS = Symbol("feige_goemans_cuts", _GRAPH_SORTS, INT)
FG_WEIGHT = Symbol("feige_goemans_weight", (*_GRAPH_SORTS, INT), REAL)
FG_SIDE = Symbol("feige_goemans_side", (*_GRAPH_SORTS, INT, INT), BOOL)


def _feige_goemans(*graph: Argument) -> Routine:
    weight = as_term(lambda point: call(FG_WEIGHT, *graph, m, point), WEIGHT.sort)
    return Routine(
        SampleSpace(weight, call(FG_CUTS, *graph, m)),
        lambda point: lambda u: call(FG_SIDE, *graph, m, point, u),
        as_term(PAPER_A),
    )


FEIGE_GOEMANS = _feige_goemans(*G_OUT.values())
CITED = axiom(
    "feige-goemans",
    Implies(GRAPH, _feige_goemans(is_arc, tail, head, nodes).meets_ratio(lambda term: term)),
    "cited from Feige and Goemans (1995): on every directed graph, their algorithm's cut has "
    "an expected size of at least 0.859 of the maximum",
)


@cache
def cited_ratio_holds() -> Theorem:
    statement = Implies(SETTING, FEIGE_GOEMANS.meets_ratio())
    return prove(
        "the cited ratio holds on G_out", statement, [CITED.at(**G_OUT), g_out_is_a_graph()]
    )


def said_of_feige_goemans(theorem: Theorem) -> Facts:
    """A theorem about any routine, with what is needed to use it for the cited one."""
    routine = FEIGE_GOEMANS
    values: dict[str, Argument] = {
        "cut_side": lambda point, u: routine.sides(point)(u),
        "a": routine.a,
    }
    return [cited_ratio_holds(), routine.space.under(theorem).at(**values)]


def for_any_routine(conclusion: Term) -> Term:
    return Implies(ANY_ROUTINE.meets_ratio() & (a >= 2), conclusion)


def grounded_for_any_good_cut(conclusion: Term) -> Check:
    """Search with the cited routine played by any one cut that meets its ratio."""
    fixed: dict[Term | Symbol, object] = {
        v: Fraction(1),
        FG_CUTS: lambda *_: 1,
        FG_WEIGHT: lambda *_: Fraction(1),
        FG_SIDE: lambda *arguments: unknown(side)(arguments[-1]),
    }
    statement = Implies(SETTING & FEIGE_GOEMANS.meets_ratio(), conclusion)
    return grounded(
        statement, {n: 3, m: 2}, fixed, ", valuation 1, and any cut that meets the ratio"
    )
