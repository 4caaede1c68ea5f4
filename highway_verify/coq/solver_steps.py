"""The solver steps that a theorem needs, each with its certificate."""

from collections.abc import Iterable
from functools import cache

from highway_verify.kernel.rules import Theorem

from .certificates.writing import Certificate, certificate
from .errors import UntranslatableError


@cache
def certificate_of(step: Theorem) -> Certificate:
    premises = dict.fromkeys(premise.statement for premise in step.premises)
    try:
        return certificate(step.statement, list(premises))
    except UntranslatableError as error:
        raise UntranslatableError(
            f"no certificate was found for its step {step.name!r}, because {error}. "
            "Split that step into smaller ones"
        ) from None


def needed_by(theorems: Iterable[Theorem]) -> set[Theorem]:
    """A certificate may do without some premises, and then their proofs are not needed either."""
    needed: set[Theorem] = set()
    waiting = list(theorems)
    while waiting:
        if (step := waiting.pop()) not in needed:
            needed.add(step)
            waiting += _used(step)
    return needed


def require_certificates(theorem: Theorem) -> None:
    needed_by([theorem])


def _used(step: Theorem) -> Iterable[Theorem]:
    if step.rule != "solver":
        return step.premises
    found, premises = certificate_of(step), {each.statement: each for each in step.premises}
    return [premises[each] for each in found.premises if each not in found.facts]
