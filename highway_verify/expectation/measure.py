"""An algorithm's expected profit on one instance, beside the optimum."""

from dataclasses import dataclass
from fractions import Fraction
from math import inf

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number


@dataclass(frozen=True)
class Measurement:
    """`prices` earn `optimum`, the most that any do, and the algorithm earns `expected`."""

    instance: Instance
    prices: tuple[Number, ...]
    optimum: Number
    expected: Number

    @property
    def ratio(self) -> Fraction | float:
        """Opt/E, which is `math.inf` where the algorithm earns nothing or makes a loss."""
        return Fraction(self.optimum) / self.expected if self.expected > 0 else inf
