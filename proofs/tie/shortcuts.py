"""Plain Python for the four definitions that cannot be followed to the letter on a large instance.

None of it calls the code under test. On narrow instances, the tie runs both with and without it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from operator import mul
from typing import Any, TypeAlias

from highway_verify.kernel.terms import Symbol, Term
from highway_verify.theories.sums import Sum

from ..definitions.cuts import MaxCut
from ..definitions.steps import BestMultiplier, BestScaling

_Function: TypeAlias = Callable[..., Any]


class Rows(int):
    """The number of rows, in the place of m. A sum up to it counts each row for all its people."""

    counts: Sequence[int]

    def __new__(cls, counts: Sequence[int]) -> "Rows":
        rows = super().__new__(cls, len(counts))
        rows.counts = counts
        return rows


def _sum(term: _Function, size: int) -> Any:
    if isinstance(size, Rows):
        return sum(map(mul, size.counts, map(term, range(size))))
    return sum(map(term, range(size)))


@lru_cache(maxsize=1)
def _bundles(m: Rows, item: _Function, length: _Function) -> list[list[int]]:
    return [[item(j, k) for k in range(length(j))] for j in range(m)]


def _buyers(m: Rows, item: _Function, length: _Function, w: _Function, prices: _Function) -> Any:
    """The bundle's price, the valuation and the count of each row that is charged something."""
    costs = (sum(map(prices, bundle)) for bundle in _bundles(m, item, length))
    return [(cost, w(j), m.counts[j]) for j, cost in enumerate(costs) if cost > 0]


def _least_best(candidates: Iterable[Any], buyers: Any) -> Any:
    def earned(x: Any) -> Any:
        top, bottom = x.numerator, x.denominator
        return x * sum(cost * count for cost, w, count in buyers if top * cost <= bottom * w)

    return max(sorted(candidates), key=earned)


def _best_multiplier(
    m: Rows, item: _Function, length: _Function, w: _Function, s: int, l: int, prices: _Function
) -> Any:
    """Profit rises with x until somebody stops buying, so only those last x need trying."""
    buyers = _buyers(m, item, length, w, prices)
    return _least_best({s, *(max(s, min(l, w // cost)) for cost, w, _ in buyers)}, buyers)


def _best_scaling(
    m: Rows, item: _Function, length: _Function, w: _Function, prices: _Function
) -> Any:
    buyers = _buyers(m, item, length, w, prices)
    return _least_best({Fraction(w) / cost for cost, w, _ in buyers} or {1}, buyers)


def _max_cut(m: Rows, tail: _Function, head: _Function, nodes: int) -> int:
    """Along the line, keep the best size for each split of the nodes that an arc still leaves."""
    entering, last_use = defaultdict(list), defaultdict[int, int](int)
    for j in range(m):
        if tail(j) != head(j):
            entering[head(j)].append((1 << tail(j), m.counts[j]))
            last_use[tail(j)] = max(last_use[tail(j)], head(j))
    best, waiting = {0: 0}, set[int]()
    for node in range(nodes):
        waiting = {each for each in (*waiting, node) if last_use[each] > node}
        kept, earlier, best = sum(1 << each for each in waiting), best, defaultdict(int)
        for in_r, size in earlier.items():
            gain = sum(count for bit, count in entering[node] if not in_r & bit)
            for split, reached in ((in_r, size), (in_r | 1 << node, size + gain)):
                best[split & kept] = max(best[split & kept], reached)
    return best[0]


def shortcuts() -> dict[Term | Symbol, Any]:
    return {
        Sum.symbol: _sum,
        BestMultiplier.symbol: cache(_best_multiplier),
        BestScaling.symbol: cache(_best_scaling),
        MaxCut.symbol: _max_cut,
    }
