"""Hypothesis strategies for instances, weighted toward those on which algorithms do badly."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from hypothesis import strategies as st

from highway_verify.model.instance import Customer, Instance, Priced, Topology
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.spaces.planted.family import DEFAULT_NUMBER, MAX_SIZE, Family
from highway_verify.spaces.planted.instances import on_one_bundle, planted
from highway_verify.spaces.planted.prices import Planted
from highway_verify.spaces.space import (
    MAX_CUSTOMERS,
    MAX_ITEMS,
    MAX_VALUATION,
    Space,
    require_whole,
)

__all__ = ["cycle_instances", "line_instances", "planted_instances", "tree_instances"]


def line_instances(
    *,
    max_items: int = 8,
    max_customers: int = 8,
    max_valuation: int = 300,
    max_count: int = 1000,
    single_valuation: bool = False,
) -> st.SearchStrategy[Instance]:
    """Lines with at most `max_customers` rows, each counting at most `max_count` people."""
    return _mixed(_family("line", **locals()))


def cycle_instances(
    *,
    max_items: int = 8,
    max_customers: int = 8,
    max_valuation: int = 300,
    max_count: int = 1000,
    single_valuation: bool = False,
) -> st.SearchStrategy[Instance]:
    """Cycles, as `line_instances`. A bundle may wrap around, or be the whole cycle."""
    return _mixed(_family("cycle", **locals()))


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
    return _mixed(_family("tree", **locals()))


def planted_instances(
    topology: Topology,
    *,
    max_items: int = 300,
    max_customers: int = 300,
    max_valuation: int = 10**9,
    max_count: int = 10**9,
    single_valuation: bool = False,
    priced: Priced | None = None,
    model: str = COUPON.name,
) -> st.SearchStrategy[tuple[Instance, tuple[Number, ...]]]:
    """Large instances, each with good prices that the model allows, which are mostly the best."""
    family = _family(
        topology, max_items, max_customers, max_valuation, max_count, single_valuation, priced
    )
    found = _planted(replace(family, model=PriceModel(model)))
    return found.map(lambda each: (each.instance, each.best.prices))


def _family(
    topology: Topology,
    max_items: int,
    max_customers: int,
    max_valuation: int,
    max_count: int,
    single_valuation: bool,
    priced: Priced | None = None,
) -> Family:
    require_whole("the number of items", max_items, MAX_SIZE)
    require_whole("the number of customers", max_customers, MAX_SIZE)
    require_whole("max_valuation", max_valuation, DEFAULT_NUMBER)
    require_whole("max_count", max_count, DEFAULT_NUMBER)
    kind = Family.like(Space(topology, single_valuation=single_valuation, priced=priced))
    valuations = range(1, max_valuation + 1)
    return replace(
        kind, items=max_items, rows=max_customers, valuations=valuations, count=max_count
    )


def _mixed(family: Family) -> st.SearchStrategy[Instance]:
    """Some are drawn number by number, which shrinks well, and the others are planted."""
    space = Space(
        family.topology,
        min(family.items, MAX_ITEMS),
        min(family.rows, MAX_CUSTOMERS),
        family.valuations[:MAX_VALUATION],
        family.single_valuation,
        family.priced,
    )
    # These have always numbered a tree from its root, and users' tests may rely on that.
    in_order = _planted(replace(family, scrambled_trees=False))
    return instances_of(space, family.count) | in_order.map(lambda each: each.instance)


@st.composite
def _planted(draw: st.DrawFn, family: Family) -> Planted:
    items, rows = (
        draw(st.integers(1, most) | st.just(most)) for most in (family.items, family.rows)
    )
    turn, seed = draw(st.integers(0, 67)), draw(st.integers(0, 2**32))
    sized, rng = replace(family, items=items, rows=rows), Random(seed)
    return planted(sized, turn, rng) if turn < 60 else on_one_bundle(sized, rng)


def instances_of(space: Space, max_count: int = 1000) -> st.SearchStrategy[Instance]:
    """Instances that the space admits, with `space.customers` as the most rows.

    About three in ten have one or two customers, at the extremes of the valuations. The others
    often have lopsided counts.
    """
    require_whole("max_count", max_count, DEFAULT_NUMBER)
    return _instances(space, max_count)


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
