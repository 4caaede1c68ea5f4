"""An instance, of whatever size it takes, that breaks a bound."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import inf
from typing import Any

from highway_verify.bounds.bound import Bound
from highway_verify.files.strict_json import FORMAT
from highway_verify.model.instance import Instance
from highway_verify.worst_case.any_size.kinds import Network
from highway_verify.worst_case.any_size.program import Solution
from highway_verify.worst_case.any_size.subject import Subject
from highway_verify.worst_case.any_size.witness import Witness, smallest, witness_of


@dataclass(frozen=True)
class Refutation:
    """The valuations of `witness` run from s to l, and larger instances like it near `limit`."""

    subject: Subject
    bound: Bound
    s: int
    l: int
    witness: Witness
    limit: Fraction | float

    @property
    def ratio(self) -> Fraction | float:
        """The instance's Opt/E is at least this."""
        return self.witness.ratio

    @property
    def expected_profit(self) -> Fraction:
        return self.witness.expected

    @property
    def instance(self) -> Instance | None:
        """None where it is too large to list, and the groups alone describe it."""
        return self.witness.layout.instance if self.witness.layout else None

    def to_json(self) -> dict[str, Any]:
        head = {"format": FORMAT, "kind": "any-size-counterexample", "bound": self.bound.text}
        return head | self.subject.to_json() | self.witness.to_json()


def exceeds(ratio: Fraction | float, bound: Bound, s: int, l: int) -> bool | None:
    """Whether a ratio is above the bound, or None if the two are too close to tell."""
    holds = ratio != inf and bound.holds(Fraction(ratio), 1, s, l, 1)
    return None if holds is None else not holds


def refutation_from(
    subject: Subject, bound: Bound, network: Network, below: Solution
) -> Refutation | None:
    """A small instance that follows the mix and breaks the bound, if there is one."""
    s, l = below.payments.s, below.payments.l
    if not exceeds(below.low, bound, s, l):
        return None
    of_size = partial(witness_of, network, below, whole_menu=subject.menu(s).is_whole)
    found = smallest(of_size, lambda witness: bool(exceeds(witness.ratio, bound, s, l)))
    return Refutation(subject, bound, s, l, found, below.low) if found else None
