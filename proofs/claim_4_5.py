"""Claim 4.5: what a bundle through h costs on either side of h."""

from collections.abc import Iterator
from functools import cache

from highway_verify.audit.claim import Note, PaperClaim
from highway_verify.audit.evidence import Witness
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import every_instance, shown_by
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, number
from highway_verify.model.dag import line_arcs
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.steps.directed_cut import cut_size as arcs_cut
from highway_verify.theories.every import specialised
from highway_verify.theories.proving import Facts, prove, unfolded
from highway_verify.theories.syntax import Implies, below

from . import variants
from .lemmas.market import first, last, m, n, span_of_differences
from .lemmas.max_dicut import side, v
from .models import cycle_single_val_tie
from .models.binding import all_splits
from .models.cycle_single_val import LEFT_OF_H, RIGHT_OF_H, SETTING, j, node, partial_sums, wants_h
from .models.cycle_single_val_tie import MODEL, split_by_h
from .standard_checks import u0_in_l

RIGHT = (RIGHT_OF_H == 0) | (RIGHT_OF_H == v)
LEFT = (LEFT_OF_H == -v) | (LEFT_OF_H == 0) | (LEFT_OF_H == v)
STATEMENT = Implies(SETTING & below(j, m), Implies(wants_h(j), RIGHT & LEFT))


def _spans(j: Term) -> Facts:
    sums = partial_sums(side)
    return [span_of_differences(sums, 1, last(j)), span_of_differences(sums, first(j), n - 1)]


@cache
def claim_4_5() -> Theorem:
    return prove(
        "claim-4.5", STATEMENT, [_spans(j), specialised(SETTING, j), unfolded(node(number(0)))]
    )


def sums_beside_h(j: Term) -> Facts:
    """Claim 4.5, with its two sums written as differences of partial sums."""
    return [claim_4_5().at(j=j), _spans(j)]


def _right_sum_is_negative(instance: Instance) -> Iterator[Witness]:
    for sides, prices in variants.cuts_of_g_out(instance, maximum=True):
        for customer in split_by_h(instance)[0].customers:
            _, right = cycle_single_val_tie.sums_beside_h(instance, customer, prices)
            if right not in (0, 1):
                arithmetic = (
                    f"h is item {instance.items}. The partial sums {list(sides)} are a maximum "
                    f"cut with u_0 in R, and give the prices {prices}.",
                    f"Right of h, the bundle {customer.first} to {customer.last} costs {right}.",
                )
                yield Witness(instance, arithmetic, {})


def _moving_u0_gains_nothing(instance: Instance) -> bool:
    arcs, splits = line_arcs(instance), all_splits(instance.items)
    return any(arcs_cut(arcs, (0, *rest)) == arcs_cut(arcs, (1, *rest)) for rest in splits)


CLAIM = PaperClaim(
    "claim-4.5",
    "sums left and right of h",
    "In Cyc_Single_Val with u_0 in L, the items of a bundle that come after h cost 0 or 1 "
    "together, and those before h cost -1, 0 or 1, in units of the valuation.",
    formula=r"p(e_j^R) \in \{0, 1\}, \quad p(e_j^L) \in \{-1, 0, 1\}",
    proof=Proof(
        STATEMENT,
        claim_4_5,
        Twin(
            "never -1 on the left",
            LEFT,
            (LEFT_OF_H == 0) | (LEFT_OF_H == v),
            Instance.cycle(3, [(1, 1, 1), (2, 2, 1), (2, 3, 1)]),
        ),
        model=MODEL,
    ),
    checks=[grounded(STATEMENT, {n: 4, m: 2})],
    notes=[
        Note(
            "Moving u_0 into L gives at least as many crossing arcs. The proof says more.",
            shown_by(
                "Moving u_0 can leave the cut as it is",
                Space("line", 2, 1, [1]),
                _moving_u0_gains_nothing,
            ),
        )
    ],
    assumptions=[
        u0_in_l(
            every_instance("With u_0 anywhere", Space("cycle", 3, 3, [1]), _right_sum_is_negative)
        )
    ],
)
