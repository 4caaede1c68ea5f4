"""What a file of your own claims imports. See docs/writing-a-claim.md."""

from collections.abc import Callable, Sequence

from highway_verify.audit.claim import Check, Claim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import as_algorithm, fuzzed, solver_search, swept
from highway_verify.kernel.rules import Theorem, axiom
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Topology
from highway_verify.proofs.definitions.market import TOTAL_VALUATION, BundlePrice, Pay, Profit, j, r
from highway_verify.proofs.definitions.notions import l, length, m, n, s, w
from highway_verify.proofs.definitions.steps import (
    BestMultiple,
    BestScale,
    MoreProfitable,
    times,
    vector,
)
from highway_verify.proofs.general.scales import no_scale_beats_best
from highway_verify.proofs.lemmas.market import nobody_overpays, scaled_price
from highway_verify.proofs.lemmas.steps import more_profitable_earns_larger, no_multiple_beats_best
from highway_verify.proofs.library import ratio_claim, ratio_of, theorem
from highway_verify.spaces.space import Space
from highway_verify.steps.assumptions import Pricing
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.calc import calc
from highway_verify.theories.every import Every, specialised
from highway_verify.theories.foundations import LN_BELOW_TANGENT, LN_OF_PRODUCT, ln
from highway_verify.theories.parts import hypothesis_of, left_of, right_of, summand_of
from highway_verify.theories.proving import induct, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Real,
    below,
    between,
    indicator,
    recursive,
)
from highway_verify.theories.tactics import exchange, linearity, telescoping

__all__ = [
    "LN_BELOW_TANGENT",
    "LN_OF_PRODUCT",
    "TOTAL_VALUATION",
    "And",
    "BestMultiple",
    "BestScale",
    "Bool",
    "BundlePrice",
    "Claim",
    "Every",
    "If",
    "Implies",
    "Int",
    "MoreProfitable",
    "Pay",
    "Profit",
    "Proof",
    "Real",
    "Sum",
    "Theorem",
    "Twin",
    "axiom",
    "below",
    "between",
    "calc",
    "dividing_by",
    "equally_scaled",
    "exchange",
    "hypothesis_of",
    "indicator",
    "induct",
    "j",
    "l",
    "left_of",
    "length",
    "linearity",
    "ln",
    "m",
    "more_profitable_earns_larger",
    "n",
    "no_multiple_beats_best",
    "no_scale_beats_best",
    "nobody_overpays",
    "prove",
    "r",
    "ratio_claim",
    "ratio_of",
    "recursive",
    "right_of",
    "s",
    "scaled",
    "scaled_price",
    "search",
    "specialised",
    "summand_of",
    "telescoping",
    "theorem",
    "times",
    "vector",
    "w",
]


def search(
    algorithm: str | Pricing,
    bound: str,
    *,
    engine: str = "z3",
    items: int = 3,
    customers: int = 3,
    valuations: Sequence[int] = range(1, 7),
    topology: Topology | None = None,
) -> Check:
    """A check that looks for an instance on which an algorithm breaks a bound."""
    engines: dict[str, Callable[..., Check]] = {"z3": solver_search, "sweep": swept, "fuzz": fuzzed}
    if engine not in engines:
        raise InputError(f"engine {engine!r} is not one of {', '.join(engines)}")
    chosen = as_algorithm(algorithm, topology)
    if engine == "z3" and callable(algorithm):
        _ = chosen.plan  # Without one, say so now, with the line that stands in the way.
    return engines[engine](chosen, bound, Space(chosen.topology, items, customers, valuations))
