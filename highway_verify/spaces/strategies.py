"""Hypothesis strategies for instances, weighted toward those on which algorithms do badly.

About three instances in ten have one or two customers, at the extremes of the valuations.
The others have up to `max_customers` rows, often with lopsided counts.
"""

from collections.abc import Sequence

from hypothesis import strategies as st

from highway_verify.model.instance import Customer, Instance, Priced
from highway_verify.spaces.space import MAX_VALUATION, Space, require_whole

__all__ = ["cycle_instances", "line_instances", "tree_instances"]

MAX_COUNT = 10**9


def line_instances(
    *,
    max_items: int = 8,
    max_customers: int = 8,
    max_valuation: int = 300,
    max_count: int = 1000,
    single_valuation: bool = False,
) -> st.SearchStrategy[Instance]:
    """Lines with at most `max_customers` rows, each counting at most `max_count` people."""
    space = Space("line", max_items, max_customers, _up_to(max_valuation), single_valuation)
    return instances_of(space, max_count)


def cycle_instances(
    *,
    max_items: int = 8,
    max_customers: int = 8,
    max_valuation: int = 300,
    max_count: int = 1000,
    single_valuation: bool = False,
) -> st.SearchStrategy[Instance]:
    """Cycles, as `line_instances`. A bundle may wrap around, or be the whole cycle."""
    space = Space("cycle", max_items, max_customers, _up_to(max_valuation), single_valuation)
    return instances_of(space, max_count)


def tree_instances(
    *,
    max_items: int = 8,
    max_customers: int = 8,
    max_valuation: int = 300,
    max_count: int = 1000,
    single_valuation: bool = False,
    priced: Priced | None = None,
) -> st.SearchStrategy[Instance]:
    """Trees, as `line_instances`, with "edges" or "vertices" priced, or by default either."""
    space = Space("tree", max_items, max_customers, _up_to(max_valuation), single_valuation, priced)
    return instances_of(space, max_count)


def instances_of(space: Space, max_count: int = 1000) -> st.SearchStrategy[Instance]:
    """Instances that the space admits, with `space.customers` as the most rows."""
    require_whole("max_count", max_count, MAX_COUNT)
    return _instances(space, max_count)


def _up_to(max_valuation: int) -> range:
    require_whole("max_valuation", max_valuation, MAX_VALUATION)
    return range(1, max_valuation + 1)


@st.composite
def _instances(draw: st.DrawFn, space: Space, max_count: int) -> Instance:
    frame = _frame(draw, space)
    bundles = space.bundles(frame)
    extreme = draw(st.integers(0, 9)) < 3
    rows = draw(st.integers(1, min(2, space.customers) if extreme else space.customers))
    valuations = _valuations(draw, space, rows, extreme)
    counts = _counts(draw, valuations, max_count)
    return frame.with_customers(
        Customer(*bundles[draw(st.integers(0, len(bundles) - 1))], valuation, count)
        for valuation, count in zip(valuations, counts, strict=True)
    )


def _frame(draw: st.DrawFn, space: Space) -> Instance:
    items = draw(st.integers(1 if space.whole_cycle else 2, space.items))
    if space.topology != "tree":
        return Instance(space.topology, items, ())
    priced = draw(st.sampled_from(space.pricings))
    children = range(2, items + 1 + (priced == "edges"))
    return Instance.tree([(draw(st.integers(1, v - 1)), v) for v in children], (), priced)


def _valuations(draw: st.DrawFn, space: Space, rows: int, extreme: bool) -> list[int]:
    def position(least: int, most: int) -> int:
        end = draw(st.integers(0, 2 if extreme else 5))
        return (least, most)[end] if end < 2 else draw(st.integers(least, most))

    top = position(0, len(space.valuations) - 1)
    # Bounds change their form around r = 1/2 and r = 1, so a narrow range gets its own share.
    floor = top // 2 if draw(st.integers(0, 3)) == 3 else 0
    bottom = top if space.single_valuation else position(floor, top)
    inner = [draw(st.integers(bottom, top)) for _ in range(rows - 2)]
    return [space.valuations[index] for index in [top, bottom, *inner][:rows]]


def _counts(draw: st.DrawFn, valuations: Sequence[int], max_count: int) -> list[int]:
    style = draw(st.sampled_from(("single", "few", "lopsided", "equal revenue")))
    if style == "single":
        return [1] * len(valuations)
    if style == "few":
        return [draw(st.integers(1, min(5, max_count))) for _ in valuations]
    if style == "lopsided":
        count = st.sampled_from((1, max_count)) | st.integers(1, max_count)
        return [draw(count) for _ in valuations]
    # Every price earns about the same, which is the hard case for a best-of-x step.
    revenue = max(valuations) * draw(st.integers(1, 4))
    return [min(max_count, revenue // valuation) for valuation in valuations]
