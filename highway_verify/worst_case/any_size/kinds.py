"""The few kinds of bundle. Two bundles of one kind pay a plan's draws alike, wherever they lie."""

from dataclasses import dataclass
from typing import TypeAlias

from highway_verify.model.instance import Priced, Topology

# The coefficients of the drawn partial sums in a bundle's price.
Shape: TypeAlias = tuple[int, ...]

_TWO_ENDS: Shape = (-1, 1)
_FOUR_ENDS: Shape = (-1, -1, 1, 1)


@dataclass(frozen=True)
class Kind:
    """`turned` is set if the bundle holds a cycle's last item. Under a draw with a turn, its price
    is then the turn plus the sums of that shape.
    """

    name: str
    words: str
    shape: Shape
    turned: Shape | None = None


STRAIGHT = Kind("straight", "a straight bundle", _TWO_ENDS)
THROUGH_SEAM = Kind("through-seam", "a bundle through the seam", _FOUR_ENDS, _TWO_ENDS)
UP_TO_SEAM = Kind("up-to-seam", "a bundle that ends at the last item", _TWO_ENDS, _TWO_ENDS)
WHOLE_CYCLE = Kind("whole-cycle", "the whole cycle", _TWO_ENDS, ())
_BENT: dict[Priced, Kind] = {
    "edges": Kind("bent", "a bent path", (-2, 1, 1)),
    "vertices": Kind("bent", "a bent path", _FOUR_ENDS),
}


@dataclass(frozen=True)
class Network:
    """A topology, with what is priced on a tree, and whether anybody may want a whole cycle."""

    topology: Topology
    priced: Priced | None = None
    whole_cycle: bool = True

    @property
    def kinds(self) -> tuple[Kind, ...]:
        if self.priced:
            return STRAIGHT, _BENT[self.priced]
        if self.topology == "line":
            return (STRAIGHT,)
        return STRAIGHT, THROUGH_SEAM, UP_TO_SEAM, *([WHOLE_CYCLE] if self.whole_cycle else [])
