"""The steps that give each node a partial sum, and the one that turns sums into prices."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import gcd
from random import Random
from typing import cast

from highway_verify.model import dag
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance, require_instance
from highway_verify.model.numbers import Number, exact
from highway_verify.steps.assumptions import require_whole_units
from highway_verify.steps.directed_cut import DirectedCut, exact_cut, routine_of
from highway_verify.steps.plan import CutSums, DrawnSums, PricesFromSums, Sums
from highway_verify.steps.symbolic import traced

_HIGHEST_BEST_TOP = 63
_E_IN_BILLIONTHS = 2_718_281_828


def draw_sums(
    instance: Instance,
    rng: Random,
    top: Number,
    weights: Sequence[int] | None = None,
    *,
    turn: int | None = None,
) -> list[int]:
    """An independent draw from 0..top for each of the n + 1 nodes, in proportion to `weights`.

    On a cycle, a `turn` sets the last sum to the first plus `turn`, so only n are drawn.
    """
    scope = traced(instance)
    topology = (scope or require_instance(instance)).topology
    if turn is not None and (type(turn) is not int or topology != "cycle"):
        raise InputError(f"a turn is a whole number and needs a cycle, and this one is {turn!r}")
    if scope and type(top) is not int:
        named = scope.step_of(top, str, "a constant, l or best_top(instance) as the top")
        if named == "s" or weights is not None:
            scope.trace.refuse("has s as the top, or weights beside a top that is not a constant")
        return cast(list[int], scope.drawn(rng, lambda n: DrawnSums(n, named, None, turn)))
    if type(top) is not int or top < 0:
        raise InputError(f"top must be a whole number, at least 0, not {top!r}")
    lowest = None if weights is None else _in_lowest_terms(weights, top)
    if scope:
        return cast(list[int], scope.drawn(rng, lambda n: DrawnSums(n, top, lowest, turn)))

    nodes = range(instance.items + (turn is None))
    require_rng(rng)
    if lowest is None:
        sums = [rng.randrange(top + 1) for _ in nodes]
    else:
        ends = list(accumulate(lowest))
        sums = [bisect_right(ends, rng.randrange(ends[-1])) for _ in nodes]
    return sums if turn is None else [*sums, sums[0] + turn]


def require_rng(rng: object) -> None:
    if not hasattr(rng, "randrange"):
        raise InputError(f"rng must be a random.Random, not {rng!r}")


def _in_lowest_terms(weights: Sequence[int], top: int) -> tuple[int, ...] | None:
    given = tuple(weights) if isinstance(weights, Iterable) else ()
    if len(given) != top + 1 or any(type(w) is not int or w < 0 for w in given) or not any(given):
        raise InputError(
            f"weights must be {top + 1} whole numbers, one for each of 0..{top}, none negative "
            f"and not all 0, and these are {weights!r}"
        )
    divisor = gcd(*given)
    return None if len(set(given)) == 1 else tuple(weight // divisor for weight in given)


def best_top(instance: Instance) -> int:
    """The top t, at most 63, that makes 2(1 + 1/t)(1 + ln(t/r)) least."""
    if scope := traced(instance):
        return cast(int, scope.result("best"))
    require_whole_units(instance, "best_top")
    return best_top_for(*instance.valuation_range)


def best_top_for(s: Number, l: Number) -> int:
    """t + 1 beats t where e (l/s) t^((t + 1)^2) > (t + 1)^(t (t + 2)). e has nine decimals."""
    t = 1
    while t < _HIGHEST_BEST_TOP and (
        _E_IN_BILLIONTHS * l * t ** ((t + 1) ** 2) > 10**9 * s * (t + 1) ** (t * (t + 2))
    ):
        t += 1
    return t


def cut_sums(instance: Instance, rng: Random, cut: DirectedCut = exact_cut) -> list[int]:
    """Sums 0 and 1 under which as many of a line's customers as possible are charged 1."""
    scope = traced(instance)
    if (scope or require_instance(instance)).topology != "line":
        raise InputError(f"cut_sums needs a line, and this is a {instance.topology}")
    if not callable(cut):
        raise InputError(f"cut must be a function cut(nodes, arcs, rng), not {cut!r}")
    if scope:
        return cast(list[int], scope.drawn(rng, lambda number: CutSums(number, routine_of(cut))))
    sides = cut(instance.items + 1, dag.line_arcs(instance), rng)
    return [0, *sides[1:]]  # No arc enters u_0, so moving it into L loses nothing.


def prices_from_sums(instance: Instance, sums: Sequence[Number]) -> list[Number]:
    """Each item's price: its partial sum less the one before it, or on a tree above it."""
    if scope := traced(instance):
        step = scope.step_of(sums, Sums, "sums that a step made for this instance")
        return cast(list[Number], scope.result(PricesFromSums(step)))
    nodes = require_instance(instance).items + 1
    values = list(map(exact, sums)) if isinstance(sums, Iterable) else []
    if len(values) != nodes:
        raise InputError(f"there are {len(values)} sums for the {nodes} nodes of this instance")
    return dag.prices_from_sums(instance, values)
