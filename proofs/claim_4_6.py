"""Claim 4.6: the best price of h adds a quarter of those who want it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial

from highway_verify.audit.claim import Assumption, Note, PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import every_instance
from highway_verify.kernel.rules import Theorem
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.pricing import profit as real_profit
from highway_verify.spaces.space import Space
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import And, Implies
from highway_verify.theories.tactics import linearity, termwise

from . import variants
from .claim_4_3 import claim_4_3
from .claim_4_4 import claim_4_4
from .claim_4_5 import sums_beside_h
from .lemmas.max_dicut import side, v
from .models.binding import best_prices
from .models.cut_routines import (
    FEIGE_GOEMANS,
    PAPER_A,
    Routine,
    cited_ratio_holds,
    grounded_for_any_good_cut,
)
from .models.cycle_single_val import (
    INSIDE,
    OPT_IN,
    OPT_OUT,
    PRICES_OF_H,
    SETTING,
    profit_outside,
    some_price_of_h_earns,
    tau,
)
from .models.cycle_single_val_tie import MODEL, split_by_h
from .standard_checks import u0_in_l
from .variants import reprice_h

SHARE = OPT_OUT / PAPER_A + OPT_IN / 4 <= FEIGE_GOEMANS.earned_by_tau
STATEMENT = Implies(SETTING, SHARE)


def on_average(routine: Routine, share: int, one_cut: Theorem) -> Facts:
    """Average `one_cut`, by which tau earns tau_out's profit and 1/share of those who want h."""
    floor = routine.expect(lambda side: profit_outside(tau(side)) + v * INSIDE / share)
    averaged = termwise(
        "the profit of tau, on average over the cuts",
        SETTING & routine.space.is_distribution,
        floor <= routine.earned_by_tau,
        lambda point, _: [one_cut.at(side=routine.sides(point))],
    )
    return [averaged, linearity(floor)]


@cache
def claim_4_6() -> Theorem:
    name = "one of four prices of h earns from a quarter of those who want it"
    one_cut = some_price_of_h_earns(name, And(), side, PRICES_OF_H, sums_beside_h)
    by: Facts = [
        on_average(FEIGE_GOEMANS, 4, one_cut),
        cited_ratio_holds(),
        claim_4_3(),
        claim_4_4(),
    ]
    return prove("claim-4.6", STATEMENT, by)


def _falls_short(u0_anywhere: bool, instance: Instance) -> Iterator[Witness]:
    """Either u_0 stays where the cut put it, or Step 7 scores h as if tau_out were 0."""
    h, (inside, outside) = instance.items, split_by_h(instance)
    opt_in, opt_out = (real_profit(part, best_prices(instance)) for part in (inside, outside))
    promised = opt_out / PAPER_A + Fraction(opt_in, 4)
    for sides, tau_out in variants.cuts_of_g_out(instance, maximum=True):
        if u0_anywhere or sides[0] == 0:
            prices = [
                *tau_out[:-1],
                reprice_h(instance, tau_out if u0_anywhere else [0] * h)[-1],
            ]
            if (earned := real_profit(instance, prices)) < promised:
                arithmetic = (
                    f"h is item {h}. The maximum cut {list(sides)} leads to the prices {prices}, "
                    f"which earn {earned}.",
                    f"Opt_out = {show(opt_out)} and Opt_in = {show(opt_in)} promise "
                    f"{show(promised)}.",
                )
                yield Witness(instance, arithmetic, {})


_SPACE = Space("cycle", 3, 6, [1])
CLAIM = PaperClaim(
    "claim-4.6",
    "the profit of tau",
    "In Cyc_Single_Val with the cut of Feige and Goemans, tau earns at least Opt_out/a + Opt_in/4 "
    "in expectation, where a = 2/0.859.",
    formula=r"\mathrm{E}[\mathrm{Profit}(\tau)] \geq \mathrm{Opt}^{\mathrm{out}} / a + "
    r"\mathrm{Opt}^{\mathrm{in}} / 4",
    expected="conditional",
    proof=Proof(
        STATEMENT,
        claim_4_6,
        Twin(
            "all of Opt_in",
            OPT_IN / 4,
            OPT_IN,
            Instance.cycle(3, [(1, 1, 1), (3, 3, 1, 2), (3, 1, 1, 2)]),
        ),
        model=MODEL,
    ),
    depends_on=["claim-4.3", "claim-4.4", "claim-4.5"],
    checks=[grounded_for_any_good_cut(SHARE)],
    notes=[Note("Step 7 of Figure 4 is read as scoring each price of h together with tau_out.")],
    assumptions=[
        Assumption(
            "whole-vector-score",
            "Step 7 scores each price of h together with tau_out.",
            every_instance("With h scored alone", _SPACE, partial(_falls_short, False)),
        ),
        u0_in_l(every_instance("With u_0 anywhere", _SPACE, partial(_falls_short, True))),
    ],
)
