"""Claim 4.4: the line algorithm earns its share of the customers who avoid h."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from highway_verify.audit.claim import Assumption, Note, PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import every_instance
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import profit as real_profit
from highway_verify.spaces.space import Space
from highway_verify.theories.arithmetic import scaled
from highway_verify.theories.every import specialised
from highway_verify.theories.proving import Facts, induct, prove, unfolded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, If, Implies, Int, below
from highway_verify.theories.tactics import linearity, telescoping, termwise

from . import variants
from .lemmas import max_dicut
from .lemmas.market import Pay, better, cycle_bundle, first, last, m, span
from .lemmas.max_dicut import cut_size, side, v
from .models.binding import best_prices
from .models.cut_routines import (
    ANY_ROUTINE,
    FEIGE_GOEMANS,
    PAPER_A,
    a,
    for_any_routine,
    grounded_for_any_good_cut,
    said_of_feige_goemans,
)
from .models.cycle_single_val import (
    G_OUT,
    OPT_OUT,
    SETTING,
    LastWith,
    g_out_is_a_graph,
    nobody_outside_wants,
    node,
    of_g_out,
    partial_sums,
    profit_outside,
    tau,
    wants_h,
)
from .models.cycle_single_val_tie import MODEL, split_by_h
from .standard_checks import ratio_searches, single_valuation

u = Int("u")
BY_ANY_CUT = for_any_routine(OPT_OUT <= a * ANY_ROUTINE.earned_outside)
BY_CITED_CUT = OPT_OUT <= FEIGE_GOEMANS.a * FEIGE_GOEMANS.earned_outside
STATEMENT = Implies(SETTING, BY_CITED_CUT & BY_ANY_CUT)


@cache
def opt_out_is_at_most_twice_max_dicut() -> Theorem:
    """The better prices, kept on V_out alone, are prices for the line G_out."""

    def kept_sum(item: Term) -> Term:
        return Sum(lambda i: If(nobody_outside_wants(i + 1), 0, better(i + 1)), item)

    same_node = induct(
        "items outside V_out add nothing",
        kept_sum(node(u)) == kept_sum(u),
        u,
        unfold=[LastWith, Sum],
    )

    def same_price(j: Term, here: Term) -> Facts:
        def is_kept(i: Term, _: Term) -> Facts:
            item = first(j) + i
            return [specialised(nobody_outside_wants(item), j), unfolded(kept_sum(item))]

        price = telescoping(
            "a bundle that avoids h lies in V_out",
            And(below(j, m), ~wants_h(j), first(j) >= 1),
            span(better, first(j), last(j)),
            lambda i: kept_sum(first(j) + i - 1),
            is_kept,
        )
        return [price, same_node.at(u=first(j) - 1), same_node.at(u=last(j))]

    on_line = of_g_out(max_dicut.takings(kept_sum, v))
    by = [
        termwise("Opt_out is a profit on G_out", SETTING, OPT_OUT == on_line, same_price),
        max_dicut.at_most_twice_max_dicut().at(sums=kept_sum, **G_OUT),
        g_out_is_a_graph(),
    ]
    statement = Implies(SETTING, OPT_OUT <= 2 * v * of_g_out(max_dicut.MAX_DICUT))
    return prove("Opt_out <= 2 maxdicut", statement, by)


@cache
def each_cut_arc_pays() -> Theorem:
    size = of_g_out(cut_size(side))
    each = Sum(lambda j: v * size.args[0](j), m)

    def price(j: Term, _: Term) -> Facts:
        ends_in_v_out: Facts = [
            specialised(nobody_outside_wants(last(j)), j),
            unfolded(node(last(j))),
        ]
        return [cycle_bundle(partial_sums(side), j), ends_in_v_out]

    name = "tau_out earns v for each arc of the cut"
    by: Facts = [
        termwise(name, SETTING, each <= profit_outside(tau(side)), price, [Pay]),
        linearity(each),
    ]
    return prove(name, Implies(SETTING, v * size <= profit_outside(tau(side))), by)


@cache
def tau_out_for_any_routine() -> Theorem:
    routine = ANY_ROUTINE
    size = routine.expect(lambda side: of_g_out(cut_size(side)))
    paid = routine.expect(lambda side: v * of_g_out(cut_size(side)))
    by: Facts = [
        termwise(
            "on average over the cuts",
            SETTING & routine.space.is_distribution,
            paid <= routine.earned_outside,
            lambda point, _: [each_cut_arc_pays().at(side=routine.sides(point))],
        ),
        [linearity(paid), opt_out_is_at_most_twice_max_dicut()],
        scaled(v, 2 * of_g_out(max_dicut.MAX_DICUT), a * size),
        scaled(a, v * size, routine.earned_outside),
    ]
    return prove("tau_out under a cut of ratio 2/a", Implies(SETTING, BY_ANY_CUT), by)


@cache
def claim_4_4() -> Theorem:
    general = tau_out_for_any_routine()
    return prove("claim-4.4", STATEMENT, [general, said_of_feige_goemans(general)])


def _some_cut_falls_short(maximum: bool, instance: Instance) -> Iterator[Witness]:
    outside = split_by_h(instance)[1]
    best, (s, _) = real_profit(outside, best_prices(instance)), instance.valuation_range
    for sides, pattern in variants.cuts_of_g_out(instance, maximum):
        if best > PAPER_A * (earned := real_profit(outside, [s * price for price in pattern])):
            arithmetic = (
                f"The cut {list(sides)}, priced at {s}, earns {earned}, and Opt_out is "
                f"{show(best)}."
            )
            yield Witness(instance, (arithmetic,), {})


_SPACE = Space("cycle", 3, 2, range(1, 5))
CLAIM = PaperClaim(
    "claim-4.4",
    "the profit of tau_out",
    "In Cyc_Single_Val, tau_out earns at least Opt_out/a in expectation from those who avoid item "
    "h, if the directed cut has the ratio 2/a. For the cut of Feige and Goemans, a = 2/0.859.",
    formula=r"\mathrm{E}[\mathrm{Profit}(\tau_{\mathrm{out}})] \geq \mathrm{Opt}^{\mathrm{out}} / "
    r"a, \quad a = 2/0.859",
    expected="conditional",
    proof=Proof(
        STATEMENT,
        claim_4_4,
        Twin(
            "a = 1.99", FEIGE_GOEMANS.a, Fraction("1.99"), Instance.cycle(3, [(1, 1, 1), (2, 2, 1)])
        ),
        model=MODEL,
    ),
    checks=[grounded_for_any_good_cut(BY_CITED_CUT), *ratio_searches("line-single-val", "2")],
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
                partial(_some_cut_falls_short, False),
            ),
        ),
        single_valuation(
            every_instance("With several valuations", _SPACE, partial(_some_cut_falls_short, True))
        ),
    ],
)
