"""The worst case on some valuations, with the evidence for both of its ends."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from math import inf
from typing import Any

from highway_verify.files.strict_json import FORMAT
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import show
from highway_verify.worst_case.any_size.kinds import Network
from highway_verify.worst_case.any_size.program import Solution
from highway_verify.worst_case.any_size.subject import Subject
from highway_verify.worst_case.any_size.supremum import (
    derandomised,
    from_above,
    from_below,
    settled_by_one_customer,
)
from highway_verify.worst_case.any_size.witness import Witness, smallest, witness_of

_SAMPLE_BUNDLES = 2_000
_NEARLY = Fraction(9_999, 10_000)
_AS_GOOD_AS_INFINITE = 10**6


@dataclass(frozen=True)
class Certificate:
    """The supremum of Opt/E over every size lies from `low` to `high`."""

    subject: Subject
    valuations: tuple[int, ...]
    above: Mapping[Network, Solution]
    network: Network
    below: Solution

    @property
    def high(self) -> Fraction | float:
        return max(solution.high for solution in self.above.values())

    @property
    def low(self) -> Fraction | float:
        return self.witness.ratio if derandomised(self.below.payments.sources) else self.below.low

    @cached_property
    def witness(self) -> Witness:
        """A sample of the worst instances."""
        below, whole = self.below, self.subject.menu(self.valuations[0]).is_whole
        of_size = partial(witness_of, self.network, below, whole_menu=whole)
        enough = _AS_GOOD_AS_INFINITE if below.low == inf else below.low * _NEARLY
        near = settled_by_one_customer(below) and smallest(of_size, lambda w: w.ratio >= enough)
        return near or of_size(_SAMPLE_BUNDLES)

    def to_json(self) -> dict[str, Any]:
        def written(ratio: Fraction | float) -> str | None:
            return None if ratio == inf else str(ratio)

        weights = {
            network.priced or network.topology: [
                {"draw": e.source.draw.number, "scale": show(e.scale), "weight": str(weight)}
                for e, weight in solution.weights.items()
            ]
            for network, solution in self.above.items()
        }
        mix = [
            {"kind": kind.name, "valuation": w, "people": str(people)}
            for (kind, w), people in self.below.mix.items()
        ]
        return {
            "format": FORMAT,
            "kind": "any-size-worst-case",
            "ratio": written(self.low) if self.low == self.high else None,
            "infinite": self.low == inf,
            "at_least": written(self.low),
            "at_most": written(self.high),
            **self.subject.to_json(),
            "valuations": list(self.valuations),
            "whole_cycle": self.subject.whole_cycle,
            "weights": weights,
            "mix": None if self.witness.scattered else mix,
            **self.witness.to_json(),
        }


def certify(subject: Subject, valuations: Sequence[int]) -> Certificate:
    """Over the instances whose valuations are among these, and include the least and greatest."""
    values = tuple(sorted(set(valuations)))
    if subject.plan.single_valuation and len(values) > 1:
        raise InputError(f"{subject.name} assumes a single valuation, so give --valuations one")
    above = {network: from_above(subject, network, values) for network in subject.networks}
    mixes = {network: from_below(subject, network, values) for network in subject.networks}
    network = max(mixes, key=lambda each: mixes[each].low)
    return Certificate(subject, values, above, network, mixes[network])
