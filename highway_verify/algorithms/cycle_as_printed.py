"""The cycle algorithm of Figure 3, under each reading of what the figure leaves open.

Its guarantee (thm-4.1) is refuted under each reading that keeps the figure's vertices, and
`cycle_cut` is a repair. It holds if the graph is built as on the line (thm-4.1-as-on-line).
"""

from collections.abc import Callable, Sequence
from functools import partial
from random import Random

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, best_multiple, derandomize, draw_sums, prices_from_sums
from highway_verify.steps.marked_ends import Marking


class _AsOnLine:
    def __call__(self, instance: Instance, rng: Random) -> list[int]:
        return draw_sums(instance, rng, top=1)

    def __str__(self) -> str:
        return "the graph has the line's n + 1 nodes, and each is marked by itself"


# The readings whose graph has the items for vertices, as printed.
MARKINGS = {
    "copy-predecessor": Marking(),
    "zero-outside": Marking(outsiders_copy=False),
    "shifted-arcs": Marking(shifted_arcs=True),
    "fixed-origin": Marking(closes_cycle=False),
}
# How each reading draws the partial sums. The first is the default.
READINGS: dict[str, Callable[[Instance, Random], Sequence[Number]]] = {
    **MARKINGS,
    "as-on-line": _AsOnLine(),
}
DEFAULT_READING = next(iter(READINGS))


@assumes("cycle")
def cycle_as_printed(
    instance: Instance, rng: Random, reading: str = DEFAULT_READING
) -> list[Number]:
    """Split the ends of the arcs at random, with partial sums -x/2 on L and x/2 on R."""
    sums = READINGS[reading](instance, rng)  # Steps 1 to 4
    return best_multiple(instance, prices_from_sums(instance, sums))  # Steps 5 and 6


@assumes("cycle")
def cycle_as_printed_derandomized(
    instance: Instance, rng: Random, reading: str = DEFAULT_READING
) -> list[Number]:
    """Figure 3 at the best point of a pairwise independent sample space, as in Remark 4.1."""
    return derandomize(instance, partial(cycle_as_printed, reading=reading))
