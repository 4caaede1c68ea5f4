"""Fair prices in near-linear time: the best flat price, then one partial sum at a time."""

from highway_verify.model.instance import Instance
from highway_verify.optimum.best_step import Ascent
from highway_verify.optimum.bundles import Bundles
from highway_verify.optimum.incumbent import check_clock

_MAX_SWEEPS = 20
_DEMANDS_SWEPT = 2_000_000


def improve_sums(
    instance: Instance,
    bundles: Bundles,
    forgives_losses: bool,
    sums: list[int],
    deadline: float | None,
) -> None:
    """Improve `sums`, which start at 0 and count in units of 1 / `resolution(instance)`.

    They respect every floor at every moment, so this may be interrupted anywhere.
    """
    fine = resolution(instance)
    ascent = Ascent(
        [0] * len(bundles.forms),
        [(bundle, valuation * fine, count) for bundle, valuation, count in bundles.demands],
        {bundle: floor * fine for bundle, floor in bundles.floors.items()},
        forgives_losses,
    )
    check_clock(deadline)
    depths = _depths(instance)
    lengths = [sum([entry * depths[node] for node, entry in form]) for form in bundles.forms]
    flat_price = ascent.advance(list(enumerate(lengths)))
    sums[:] = [flat_price * depth for depth in depths]

    check_clock(deadline)
    touching: dict[int, list[tuple[int, int]]] = {}
    for bundle, form in enumerate(bundles.forms):
        for node, entry in form:
            touching.setdefault(node, []).append((bundle, entry))
    for _ in range(min(_MAX_SWEEPS, 1 + _DEMANDS_SWEPT // (1 + 2 * len(bundles.demands)))):
        before = sums[:]
        for node, direction in touching.items():
            check_clock(deadline)
            sums[node] += ascent.advance(direction)
        if sums == before:
            return


def resolution(instance: Instance) -> int:
    """A power of ten fine enough to spread one unit of money over all items."""
    return int(10 ** len(str(instance.items)))


def _depths(instance: Instance) -> list[int]:
    """The partial sums when every item is priced 1."""
    if instance.topology != "tree":
        return list(range(instance.items + 1))
    depth = instance.rooted.depth
    return depth if instance.priced == "vertices" else [each - 1 for each in depth[1:]]
