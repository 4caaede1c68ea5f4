"""What a file of your own claims imports. See docs/writing-a-claim.md."""

from collections.abc import Callable, Sequence

from highway_verify.audit.claim import Check, Claim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import as_algorithm, fuzzed, solver_search, swept
from highway_verify.kernel.rules import Theorem, axiom
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Topology
from highway_verify.proofs.definitions.market import r
from highway_verify.proofs.definitions.notions import l, n, s
from highway_verify.proofs.library import ratio_claim, ratio_of, theorem
from highway_verify.spaces.space import Space
from highway_verify.steps.assumptions import Pricing
from highway_verify.theories.arithmetic import dividing_by, scaled
from highway_verify.theories.foundations import LN_BELOW_TANGENT, LN_OF_PRODUCT, ln
from highway_verify.theories.proving import induct, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Bool, If, Implies, Int, Real, recursive

__all__ = [
    "LN_BELOW_TANGENT",
    "LN_OF_PRODUCT",
    "And",
    "Bool",
    "Claim",
    "If",
    "Implies",
    "Int",
    "Proof",
    "Real",
    "Sum",
    "Theorem",
    "Twin",
    "axiom",
    "dividing_by",
    "induct",
    "l",
    "ln",
    "n",
    "prove",
    "r",
    "ratio_claim",
    "ratio_of",
    "recursive",
    "s",
    "scaled",
    "search",
    "theorem",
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
