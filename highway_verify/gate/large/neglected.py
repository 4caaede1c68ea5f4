"""Let a function's own prices show which customer it would serve worst.

Two nodes that share a coin spoil one bundle among thousands. A few runs are scored on all bundles
at once, and the worst are then tried alone.
"""

from collections.abc import Iterator
from random import Random
from typing import Any

from highway_verify.gate.sandbox import Sandbox
from highway_verify.spaces.planted.family import Family
from highway_verify.spaces.planted.instances import lone_customer
from highway_verify.spaces.planted.prices import Planted
from highway_verify.spaces.planted.roads import Road, anywhere, apart, road_of

_RUNS = 64
_TREE_PATHS = 5_000
_SUSPECTS = 8
_TREES = ("path", "binary", "star", "winding")


def neglected_customers(sandbox: Sandbox, family: Family, rng: Random) -> Iterator[Planted]:
    import numpy as np

    w = family.valuation(12)
    shapes = _TREES if family.topology == "tree" else [None]
    for shape in shapes:
        road = road_of(family, family.items, rng, shape)
        everywhere = ((*ends, w) for ends in apart(road, min(family.rows, family.items), rng))
        runs = sandbox.vectors(road.frame.with_customers(everywhere), str(rng.random()), _RUNS)
        # Each item's price is an array with an entry a run, and so is each bundle's.
        prices = np.array(runs, object).clip(-(10**30), 10**30).astype(float).T
        bundles, costs = _costs(road, prices, rng)
        paid = np.where((costs > 0) & (costs <= w), costs, 0).sum(axis=1)
        for worst in paid.argsort(kind="stable")[:_SUSPECTS]:
            first, last = map(int, bundles[worst])
            yield lone_customer(family, road, (first, last), w)


def _costs(road: Road, prices: Any, rng: Random) -> tuple[Any, Any]:
    """Every bundle of a line or cycle, or some of a tree, and what each costs in each run."""
    import numpy as np

    if road.frame.topology == "tree":
        paths = sorted({*road.singles(), *anywhere(road, _TREE_PATHS, rng)})
        offered = road.frame.with_customers((*ends, 1) for ends in paths)
        return paths, np.array(offered.bundle_prices(prices))
    n = road.frame.items
    first, last = (
        np.indices((n, n)).reshape(2, -1) if road.frame.topology == "cycle" else np.triu_indices(n)
    )
    sums = np.vstack([np.zeros(_RUNS), prices.cumsum(axis=0)])
    costs = sums[last + 1] - sums[first] + (first > last)[:, None] * sums[n]
    return np.column_stack([first, last]) + 1, costs
