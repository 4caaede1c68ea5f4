"""Claim 3.4: a cut's value in terms of the profits of its price vectors."""

from collections.abc import Iterator
from functools import cache

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import every_instance
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.spaces.space import Space
from highway_verify.theories.arithmetic import equally_scaled
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Implies, Int
from highway_verify.theories.tactics import termwise

from .lemmas.cuts import layered, takings, value_is_layered
from .lemmas.market import Pay, l, line_bundle, m, n, s
from .models.binding import all_splits
from .models.line_cut import (
    CUT_VALUE,
    LAYERED,
    MODEL,
    SETTING,
    cut_value,
    in_k,
    layered_profits,
    profit_of_tau,
    side,
    sums,
)
from .standard_checks import coupon_assumption

x = Int("x")
STATEMENT = Implies(SETTING, CUT_VALUE == LAYERED)


@cache
def claim_3_4() -> Theorem:
    cut, earned = in_k(side), profit_of_tau(side)
    only_k_pays = termwise(
        "under tau_x, the arcs of K pay x and no others pay",
        SETTING & (x >= 1),
        takings(cut, x) == earned(x),
        lambda j, _: line_bundle(sums(side, x), j),
        unfold=[Pay],
    )

    def one_layer(k: Term, _: Term) -> Facts:
        x = s + k + 1
        return [only_k_pays.at(x=x), equally_scaled(1 / x, takings(cut, x), earned(x))]

    upper = layered(lambda x: takings(cut, x)).args[1] == layered(earned).args[1]
    by = [
        value_is_layered().at(cut=cut),
        only_k_pays.at(x=s),
        termwise("the layers above s", SETTING, upper, one_layer),
    ]
    return prove("claim-3.4", STATEMENT, by)


def _differs_under_discount(instance: Instance) -> Iterator[Witness]:
    for sides in all_splits(instance.items + 1):
        value, layers = cut_value(instance, sides), layered_profits(instance, sides, "discount")
        if value != layers:
            arithmetic = (
                f"With the sides {list(sides)}, Val(K) = {value}, and the profits give "
                f"{show(layers)}."
            )
            yield Witness(instance, (arithmetic,), {})


CLAIM = PaperClaim(
    "claim-3.4",
    "Val(K) from the profits",
    "For every cut K, Val(K) is the profit of tau_s plus the sum over x = s + 1..l of the profit "
    "of tau_x divided by x.",
    formula=r"\mathrm{Val}(K) = \mathrm{Profit}(\tau_s) + \sum_{x=s+1}^{\ell} "
    r"\frac{\mathrm{Profit}(\tau_x)}{x}",
    proof=Proof(
        STATEMENT,
        claim_3_4,
        Twin(
            "only the term for s",
            LAYERED,
            profit_of_tau(side)(s),
            Instance.line(1, [(1, 1, 1), (1, 1, 2)]),
        ),
        model=MODEL,
    ),
    checks=[grounded(STATEMENT, {n: 2, m: 2, s: 3, l: 3})],
    assumptions=[
        coupon_assumption(
            every_instance(
                "In the discount model", Space("line", 2, 2, [1, 2]), _differs_under_discount
            )
        )
    ],
)
