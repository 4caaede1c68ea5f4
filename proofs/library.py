"""The proved results, as starting points for a user's own proofs."""

from dataclasses import dataclass

from highway_verify.audit.claim import Claim
from highway_verify.audit.registry import claim_named
from highway_verify.audit.searches import as_algorithm
from highway_verify.audit.tie import Model
from highway_verify.bounds.bound import parse_bound
from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Topology
from highway_verify.steps.assumptions import Pricing
from highway_verify.steps.symbolic import NoPlanError
from highway_verify.theories.proving import prove
from highway_verify.theories.syntax import Implies

from .definitions.market import OPTIMUM
from .definitions.traced import traced
from .general.gating import claim_of
from .index import built_in
from .lemmas.market import nobody_overpays
from .tie.comparing import model_of


@dataclass(frozen=True, eq=False)
class Ratio:
    """The terms in which an algorithm's ratio is stated, and their tie to its code."""

    setting: Term
    optimum: Term
    expected: Term
    model: Model

    def at_most(self, bound: Value) -> Term:
        return Implies(self.setting, self.optimum <= bound * self.expected)

    def optimum_is_not_negative(self) -> Theorem:
        statement = Implies(self.setting, self.optimum >= 0)
        return prove("Opt is not negative", statement, [nobody_overpays()])


def ratio_of(algorithm: str | Pricing, *, topology: Topology | None = None) -> Ratio:
    """The terms that tracing gives. A built-in that lost its plan fails in the audit, not here."""
    chosen = as_algorithm(algorithm, topology)
    subject = traced(chosen.name, chosen.function, chosen.topology)
    if callable(algorithm) and isinstance(subject.meaning, str):
        raise NoPlanError(subject.meaning)
    return Ratio(subject.setting, OPTIMUM, subject.expected, model_of(subject))


def ratio_claim(
    id: str, algorithm: str | Pricing, bound: str, *, topology: Topology | None = None
) -> Claim:
    """A claim that an algorithm has a ratio, which the audit proves from the general theorems."""
    return claim_of(id, as_algorithm(algorithm, topology), parse_bound(bound))


def theorem(claim: str) -> Theorem:
    """The kernel's theorem for a built-in claim, proved now if it has not been yet."""
    if (proof := claim_named(claim, built_in()).proof) is None:
        raise InputError(f"{claim} has no proof")
    return proof.theorem()
