"""Each built-in algorithm as data, for solvers and for array arithmetic.

With the items, s and l fixed, every algorithm here draws menus of price vectors at random and
keeps the first vector with the greatest coupon profit. Where the menus depend on the customers,
there is one lottery for each case, and linear conditions on the counts say which applies.
The tests compare every lottery with the algorithm's own function.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import compress, product
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from highway_verify.algorithms import cycle_as_printed as printed
from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.algorithms.cycle_cut import cycle_cut, cycle_cut_derandomized
from highway_verify.algorithms.cycle_single_val import cycle_single_val
from highway_verify.algorithms.line_combined import line_combined
from highway_verify.algorithms.line_cut import line_cut, line_cut_derandomized
from highway_verify.algorithms.line_random import line_random
from highway_verify.algorithms.line_single_val import line_single_val
from highway_verify.algorithms.tree_cut import tree_cut
from highway_verify.algorithms.tree_random import tree_random
from highway_verify.model.dag import prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Ends
from highway_verify.steps.coins import pairwise_independent_sides

Array: TypeAlias = NDArray[Any]
MAX_VECTORS = 1_000_000
_MAX_ITEMS_WITH_CASES = 8


class TooLargeError(Exception):
    """An algorithm has too many outcomes at this size for an exact expectation."""


@dataclass(frozen=True)
class Draw:
    """Menu j, `prices[j]`, comes up with a chance in proportion to `weights[j]`.

    A menu lists `multiples` multiples of one pattern, then as many of the next.
    """

    weights: Array
    prices: Array
    multiples: int = 1


@dataclass(frozen=True)
class Condition:
    """The customers' weights, one for each bundle, sum to at least 0, or if `strict` to more."""

    weights: tuple[int, ...]
    strict: bool = False


@dataclass(frozen=True)
class Lottery:
    """Independent draws, whose menus are joined in order. Prices count in units of 1/`scale`."""

    draws: tuple[Draw, ...]
    conditions: tuple[Condition, ...] = ()
    scale: int = 1
    cut: tuple[int, ...] | None = None


def built_in(algorithm: Algorithm) -> tuple[object, str]:
    """The function behind an algorithm, and its reading. A name alone says nothing of the code."""
    function = algorithm.function
    if (
        isinstance(function, partial)
        and not function.args
        and set(function.keywords) == {"reading"}
    ):
        return function.func, function.keywords["reading"]
    return function, printed.DEFAULT_READING


def has_lotteries(algorithm: Algorithm) -> bool:
    return built_in(algorithm)[0] in _BUILDERS


def lotteries(
    algorithm: Algorithm, frame: Instance, bundles: tuple[Ends, ...], valuations: Sequence[int]
) -> list[Lottery]:
    """The cases of an algorithm. Each instance whose s and l end the valuations meets one."""
    function, reading = built_in(algorithm)
    return list(_BUILDERS[function](_Setting(frame, bundles, valuations, reading)))


def every_exact_cut(frame: Instance, bundles: tuple[Ends, ...], valuation: int) -> list[Lottery]:
    """Cyc_Single_Val with any maximum cut: an instance meets one case for each such cut."""
    return list(_cycle_single_val(_Setting(frame, bundles, [valuation]), any_cut=True))


@dataclass(frozen=True)
class _Setting:
    frame: Instance
    bundles: tuple[Ends, ...]
    valuations: Sequence[int]
    reading: str = printed.DEFAULT_READING


def _afford(vectors: int) -> None:
    if vectors > MAX_VECTORS:
        raise TooLargeError(f"the algorithm has over {MAX_VECTORS:,} outcomes")


def _fair(nodes: int) -> Iterable[Sequence[int]]:
    _afford(2**nodes)
    return product((0, 1), repeat=nodes)


def _multiples(
    patterns: Iterable[Sequence[object]], at: _Setting, best_point: bool, scale: int = 1
) -> Draw:
    """A menu of x * pattern for each pattern, or with `best_point` one menu of them all."""
    rows = np.array(list(patterns), dtype=np.int64)
    # No bundle costs more than 2x, and a best x is s, or the last at which somebody buys.
    s, l = at.valuations[0], at.valuations[-1]
    last = {w * scale // cost for w in at.valuations for cost in range(1, 2 * scale + 1)}
    xs = np.array(sorted({min(l, max(s, x)) for x in last}))
    _afford(len(rows) * len(xs))
    if best_point:
        rows, weights = rows[None], np.ones(1, dtype=np.int64)
    else:
        rows, weights = np.unique(rows, axis=0, return_counts=True)
    prices = rows[..., None, :] * xs[:, None]
    return Draw(weights, prices.reshape(len(weights), -1, at.frame.items), len(xs))


@lru_cache(maxsize=16)
def _uniform_sums(frame: Instance, l: int) -> Draw:
    nodes = frame.items + 1
    _afford((l + 1) ** nodes)
    sums = np.indices((l + 1,) * nodes).reshape(nodes, -1).T
    # Sums that differ by a constant give the same prices.
    sums = sums[sums.min(axis=1) == 0]
    to_prices = np.array(
        [prices_from_sums(frame, row) for row in np.eye(nodes, dtype=int).tolist()]
    )
    return Draw(l + 1 - sums.max(axis=1), (sums @ to_prices)[:, None, :])


def _cut_draw(at: _Setting, derandomized: bool = False) -> Draw:
    on_cycle = at.frame.topology == "cycle"
    nodes = at.frame.items + (not on_cycle)
    splits = pairwise_independent_sides(nodes) if derandomized else _fair(nodes)
    sums = ([*sides, sides[0] + 1] if on_cycle else sides for sides in splits)
    return _multiples((prices_from_sums(at.frame, row) for row in sums), at, derandomized)


def _line_single_val(at: _Setting) -> Iterator[Lottery]:
    patterns = (prices_from_sums(at.frame, (0, *sides)) for sides in _fair(at.frame.items))
    yield Lottery((_multiples(patterns, at, best_point=True),))


def _subsets(items: int) -> Iterator[list[int]]:
    if items > _MAX_ITEMS_WITH_CASES:
        raise TooLargeError("the algorithm splits into too many cases")
    return (list(compress(range(1, items + 1), chosen)) for chosen in _fair(items))


def _union_is(chosen: list[int], sets: Sequence[set[int]]) -> list[Condition]:
    """That the customers' sets, one for each bundle, make up exactly `chosen`."""
    inside = [own.issubset(chosen) for own in sets]
    covers = (
        tuple(int(fits and item in own) for own, fits in zip(sets, inside, strict=True))
        for item in chosen
    )
    return [Condition(tuple(fits - 1 for fits in inside)), *(Condition(c, True) for c in covers)]


@lru_cache(maxsize=512)
def _doubled_patterns(
    frame: Instance, vertices: tuple[int, ...], reading: str, derandomized: bool
) -> list[list[int]]:
    splits = pairwise_independent_sides(len(vertices)) if derandomized else _fair(len(vertices))
    marks = (dict(zip(vertices, sides, strict=True)) for sides in splits)
    return [
        [int(2 * p) for p in prices_from_sums(frame, printed.READINGS[reading].sums(frame, m))]
        for m in marks
    ]


def _cycle_as_printed(at: _Setting, derandomized: bool = False) -> Iterator[Lottery]:
    everybody = at.frame.with_customers((*ends, 1) for ends in at.bundles)
    ends = [{arc.tail, arc.head} for arc in printed.READINGS[at.reading].arcs(everybody)]
    for vertices in filter(None, _subsets(at.frame.items)):
        patterns = _doubled_patterns(at.frame, tuple(vertices), at.reading, derandomized)
        draw = _multiples(patterns, at, derandomized, scale=2)
        yield Lottery((draw,), tuple(_union_is(vertices, ends)), scale=2)


def _cycle_single_val(at: _Setting, any_cut: bool = False) -> Iterator[Lottery]:
    h = at.frame.items
    outside = [set(range(a, b + 1)) if a <= b < h else set() for a, b in at.bundles]
    for items in _subsets(h - 1):
        cuts = [(0, *sides) for sides in _fair(len(items))]
        steps = [dict(zip(items, np.diff(cut).tolist(), strict=True)) for cut in cuts]
        crossing = np.array(
            [[sum(step.get(i, 0) for i in own) == 1 for own in outside] for step in steps], int
        )
        for index, (cut, step) in enumerate(zip(cuts, steps, strict=True)):
            # The built-in cut is the lexicographically first of the largest.
            largest = (
                Condition(tuple(lead), other < index and not any_cut)
                for other, lead in enumerate((crossing[index] - crossing).tolist())
            )
            tau_out = [step.get(item, 0) for item in range(1, h)]
            menu = [[0] * (h - 1) + [1], *([*tau_out, x] for x in (-1, 0, 1, 2))]
            conditions = (*_union_is(items, outside), *largest)
            yield Lottery((_multiples(menu, at, True),), conditions, cut=cut if any_cut else None)


def _random(at: _Setting) -> list[Lottery]:
    return [Lottery((_uniform_sums(at.frame, at.valuations[-1]),))]


def _cut(at: _Setting, derandomized: bool = False) -> list[Lottery]:
    return [Lottery((_cut_draw(at, derandomized),))]


def _combined(at: _Setting) -> list[Lottery]:
    return [Lottery((_uniform_sums(at.frame, at.valuations[-1]), _cut_draw(at)))]


_BUILDERS: dict[object, Callable[[_Setting], Iterable[Lottery]]] = {
    line_random: _random,
    tree_random: _random,
    line_cut: _cut,
    cycle_cut: _cut,
    tree_cut: _cut,
    line_cut_derandomized: partial(_cut, derandomized=True),
    cycle_cut_derandomized: partial(_cut, derandomized=True),
    line_combined: _combined,
    line_single_val: _line_single_val,
    cycle_single_val: _cycle_single_val,
    printed.cycle_as_printed: _cycle_as_printed,
    printed.cycle_as_printed_derandomized: partial(_cycle_as_printed, derandomized=True),
}
