"""A larger instance: the price of each item, above a map of the bundles and who pays for them."""

from collections.abc import Sequence
from heapq import nlargest
from math import ceil

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from highway_verify.files.tables.places import Places
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.report.pictures.payers import (
    IN_FULL,
    NO_PROFIT,
    PRICED_OUT,
    STATUSES,
    Payer,
    short,
)

MAX_MARKS = 5_000
_MAX_LABELLED = 30
_MAX_BARS = 300
_MAX_NAMED = 60
_MAX_LETTERS = 50


def draw_overview(
    instance: Instance,
    prices: Sequence[Number],
    rows: Sequence[Payer],
    title: str,
    places: Places | None,
) -> Figure:
    figure = Figure(figsize=(10, 11) if places is None else (12, 15), layout="constrained")
    figure.suptitle(title, weight="bold")
    above, below = figure.subplots(2, height_ratios=(1, 3))
    _prices(above, prices)
    above.set_ylabel("price" if instance.costs is None else "price above cost")
    _bundles(below, instance, rows)
    _legend(figure, rows)
    for axes, size in ((above, instance.items), (below, _ends(instance))):
        axes.set_xlim(0.3, size + 0.7)
        axes.xaxis.set_major_locator(_ticks(size))
        axes.spines[["top", "right"]].set_visible(False)
    if places is not None:
        _name_ticks(above, below, _ends(instance), places)
    return figure


def _name_ticks(above: Axes, below: Axes, ends: int, places: Places) -> None:
    """Every name where they fit, and otherwise names at even steps."""
    # On a line, a trip and the trip back are one bundle.
    start, end = ("earlier end", "later end") if places.topology == "line" else ("from", "to")
    for axis, title, names in (
        (above.xaxis, "place" if places.are_items else "segment", places.labels),
        (below.xaxis, end, [places.end_of(last) for last in range(1, ends + 1)]),
        (below.yaxis, start, [places.start_of(first) for first in range(1, ends + 1)]),
    ):
        ticks = range(1, len(names) + 1, ceil(len(names) / _MAX_NAMED))
        shown = [_clipped(names[tick - 1]) for tick in ticks]
        axis.set_ticks(ticks, shown, size=8, rotation=0 if axis is below.yaxis else 90)
        axis.set_label_text(title)


def _clipped(name: str) -> str:
    return name if len(name) <= _MAX_LETTERS else name[: _MAX_LETTERS - 1] + "…"


def _ends(instance: Instance) -> int:
    return instance.items + (instance.priced == "edges")


def _ticks(size: int) -> MaxNLocator:
    return MaxNLocator(size + 2 if size <= _MAX_LABELLED else 10, integer=True, min_n_ticks=1)


def _prices(axes: Axes, prices: Sequence[Number]) -> None:
    items, heights = range(1, len(prices) + 1), [float(price) for price in prices]
    if len(prices) > _MAX_BARS:
        axes.plot(items, heights, ",", color=IN_FULL.colour, rasterized=True)
    else:
        colours = [(PRICED_OUT if price < 0 else IN_FULL).colour for price in prices]
        bars = axes.bar(items, heights, color=colours)
        if len(prices) <= _MAX_LABELLED:
            axes.bar_label(bars, [short(price, 6) for price in prices], padding=2, size=9)
    axes.axhline(0, color=NO_PROFIT.colour, linewidth=0.8)
    axes.use_sticky_edges = False
    axes.margins(y=0.15)
    axes.set_xlabel("item")


def _bundles(axes: Axes, instance: Instance, rows: Sequence[Payer]) -> None:
    drawn = nlargest(MAX_MARKS, rows, key=lambda row: row.customer.count)
    most = drawn[0].customer.count if drawn else 1
    side = min(24.0, max(5.0, 480 / _ends(instance)))
    for status in STATUSES:
        customers = [row.customer for row in drawn if row.status is status]
        axes.scatter(
            [customer.last for customer in customers],
            [customer.first for customer in customers],
            # Widths go by the fourth root, or a count of 1 would vanish beside one of 10,000.
            [(side * (0.2 + 0.8 * (customer.count / most) ** 0.25)) ** 2 for customer in customers],
            color=status.colour,
            marker=status.marker,
            edgecolors="white",
            linewidths=0.5,
            alpha=0.9,
        )
    end = "vertex" if instance.topology == "tree" else "item"
    which = f"the {MAX_MARKS:,} largest of {len(rows):,} rows" if len(rows) > MAX_MARKS else "a row"
    axes.set_title(f"Who pays: one mark for {which}, larger where it has more customers", size=11)
    axes.set(xlabel=f"last {end}", ylabel=f"first {end}", ylim=(_ends(instance) + 0.7, 0.3))
    axes.yaxis.set_major_locator(_ticks(_ends(instance)))
    axes.grid(color="#e6e6e6")
    axes.set_axisbelow(True)


def _legend(figure: Figure, rows: Sequence[Payer]) -> None:
    handles = []
    for status in STATUSES:
        people = sum(row.customer.count for row in rows if row.status is status)
        label = f"{people:,} {status.label}"
        handles.append(
            Line2D([], [], color=status.colour, marker=status.marker, ms=9, ls="", label=label)
        )
    figure.legend(handles=handles, loc="outside lower center", ncols=2, frameon=False)
