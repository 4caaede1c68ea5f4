"""The proved results, as starting points for a user's own proofs."""

from dataclasses import dataclass

from highway_verify.audit.registry import built_in, claim_named
from highway_verify.audit.tie import Model
from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.errors import InputError
from highway_verify.theories.proving import prove
from highway_verify.theories.syntax import Implies

from . import thm_4_1_repaired, thm_5_1_improved, thm_5_1_repaired
from .lemmas.market import nobody_overpays
from .models import line_cut, line_random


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
        charged = nobody_overpays().at(charge=lambda j: self.optimum.args[0](j).args[0])
        return prove("Opt is not negative", Implies(self.setting, self.optimum >= 0), [charged])


_MODELLED = {
    "line-random": line_random,
    "line-cut": line_cut,
    "cycle-cut": thm_4_1_repaired,
    "tree-random": thm_5_1_repaired,
    "tree-cut": thm_5_1_improved,
}


def ratio_of(algorithm: str) -> Ratio:
    if algorithm not in _MODELLED:
        raise InputError(f"{algorithm!r} is not one of {', '.join(_MODELLED)}")
    module = _MODELLED[algorithm]
    return Ratio(module.SETTING, module.OPT, module.EXPECTED, module.MODEL)


def theorem(claim: str) -> Theorem:
    """The kernel's theorem for a built-in claim, proved now if it has not been yet."""
    if (proof := claim_named(claim, built_in()).proof) is None:
        raise InputError(f"{claim} has no proof")
    return proof.theorem()
