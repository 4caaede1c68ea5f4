"""A small instance drawn on its line, cycle or tree, with a key to its customers."""

from collections.abc import Sequence
from math import ceil, cos, pi, sin
from string import ascii_uppercase
from typing import TypeAlias

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from highway_verify.files.tables.places import Places
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.report.pictures.payers import INK, PAPER, PRICED_OUT, Payer, short

MAX_ITEMS = 12
MAX_ROWS = 8
_WIDTH = 3.8
_KEY_LINE = 0.24
_KEY_LETTER = 0.068

Point: TypeAlias = tuple[float, float]


def draw_diagram(
    instance: Instance,
    prices: Sequence[Number],
    rows: Sequence[Payer],
    title: str,
    places: Places | None,
) -> Figure:
    """Coordinates are inches, so that text and shapes keep their proportions."""
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    axes.axis("off")
    draw = {"line": _line, "cycle": _cycle, "tree": _tree}[instance.topology]
    width, depth = draw(axes, instance, [short(price, 6) for price in prices], rows)

    names = [] if places is None else _item_names(places, prices)
    keys = [_key(row, places) for row in rows]
    key_width = 1 + _KEY_LETTER * max(map(len, names + keys), default=0)
    left = -max(width, key_width, _WIDTH) / 2
    for name in names:
        depth += _KEY_LINE
        axes.text(left + 0.55, -depth, name, va="center", size=9, color=INK)
    depth += _KEY_LINE / 2 * bool(names)
    for letter, row, key in zip(ascii_uppercase, rows, keys, strict=False):
        depth += _KEY_LINE
        _stroke(axes, [(left + 0.1, -depth), (left + 0.45, -depth)], row)
        axes.text(left + 0.55, -depth, f"{letter}  {key}", va="center", size=9, color=INK)
    if instance.costs is not None:
        depth += _KEY_LINE
        _text(axes, (0, -depth), "Prices and valuations are net of cost.", size=9)
    top = 0.4 if title else 0.05
    if title:
        _text(axes, (0, 0.2), title, size=10, bold=True)
    axes.set(xlim=(left, -left), ylim=(-depth - 0.2, top))
    figure.set_size_inches(-2 * left, depth + 0.2 + top)
    return figure


def _item_names(places: Places, prices: Sequence[Number]) -> list[str]:
    """What the numbers in the drawing stand for. On a tree they are the places."""
    numbers = [str(item) for item in range(1, len(prices) + 1)]
    if places.links and not places.are_items:
        numbers = [f"{one}-{other}" for one, other in places.links]
    return [
        f"{number}  {label}: price {short(price)}"
        for number, label, price in zip(numbers, places.labels, prices, strict=True)
    ]


def _key(row: Payer, places: Places | None) -> str:
    customer = row.customer
    trip = f"{customer.first} to {customer.last}"
    if places is not None:
        trip = f"{places.start_of(customer.first)} to {places.end_of(customer.last)}"
    people = f" ({short(customer.count)} of them)" if customer.count > 1 else ""
    result = "does not buy" if row.status is PRICED_OUT else f"brings {short(row.brings)}"
    return (
        f"{trip}, valuation {short(customer.valuation)}, price {short(row.price)}: {result}{people}"
    )


def _line(axes: Axes, instance: Instance, prices: list[str], rows: Sequence[Payer]) -> Point:
    step = max(0.6, min(1.0, 4 / instance.items))

    def x(item: float) -> float:
        return (item - (instance.items + 1) / 2) * step

    axes.plot([x(1), x(instance.items)], [-0.45, -0.45], color=INK, linewidth=1)
    for item, price in enumerate(prices, 1):
        _node(axes, (x(item), -0.45), str(item))
        _text(axes, (x(item), -0.13), price, bold=True)
    for lane, row in enumerate(rows):
        y = -0.8 - 0.18 * lane
        start, end = x(row.customer.first - 0.35), x(row.customer.last + 0.35)
        _stroke(axes, [(start, y), (end, y)], row)
        _text(axes, (start - 0.1, y), ascii_uppercase[lane], size=9)
    return instance.items * step + 0.4, 0.8 + 0.18 * len(rows)


def _cycle(axes: Axes, instance: Instance, prices: list[str], rows: Sequence[Payer]) -> Point:
    n = instance.items
    radius = max(0.8, 0.13 * n)
    outer = radius + 0.3 + 0.15 * len(rows)

    def at(item: float, distance: float) -> Point:
        angle = 2 * pi * (item - 1) / n
        return distance * sin(angle), distance * cos(angle) - outer

    axes.add_patch(Circle((0, -outer), radius, fill=False, color=INK))
    for item, price in enumerate(prices, 1):
        _node(axes, at(item, radius), str(item))
        _text(axes, at(item, radius - 0.4), price, bold=True)
    for lane, row in enumerate(rows):
        distance = radius + 0.28 + 0.15 * lane
        start, length = row.customer.first - 0.25, len(instance.bundle(row.customer)) - 0.5
        _stroke(axes, [at(start + length * i / 80, distance) for i in range(81)], row)
        before = start - 0.1 * n / (2 * pi * distance)
        _text(axes, at(before, distance), ascii_uppercase[lane], size=9)
    return 2 * outer, 2 * outer


def _tree(axes: Axes, instance: Instance, prices: list[str], rows: Sequence[Payer]) -> Point:
    """Paths would hide one another, so several customers get a small copy of the tree each."""
    layout = _tree_layout(instance)
    across = 2 * max(x for x, _ in layout.values()) + 1
    down = max(y for _, y in layout.values())
    place = {vertex: (x, -0.25 - 0.8 * y) for vertex, (x, y) in layout.items()}
    _branches(axes, instance, place, rows[0] if len(rows) == 1 else None, 28)
    for vertex, (x, y) in place.items():
        _node(axes, (x, y), str(vertex))
        if vertex in instance.item_above:
            above_x, above_y = place.get(instance.rooted.parent[vertex], (x, y))
            on_edge = instance.priced == "edges"
            spot = ((x + above_x) / 2, (y + above_y) / 2) if on_edge else (x + 0.42, y)
            _text(axes, spot, prices[instance.item_above[vertex] - 1], bold=True, boxed=True)
    depth = 0.5 + 0.8 * down
    if len(rows) < 2:
        return across + 0.4, depth

    for lane, row in enumerate(rows):
        middle = 1.2 * (lane % 4 - (min(4, len(rows)) - 1) / 2)
        top = -depth - 0.3 - 1.05 * (lane // 4)
        small = {
            vertex: (middle + x / max(across, 3), top - 0.6 * y / max(down, 2))
            for vertex, (x, y) in layout.items()
        }
        _branches(axes, instance, small, row, 5)
        _text(axes, (middle, top + 0.14), ascii_uppercase[lane], size=9)
    return across + 0.4, depth + 1.05 * ceil(len(rows) / 4)


def _tree_layout(instance: Instance) -> dict[int, Point]:
    """Each vertex's place across, with the leaves 1 apart, and its level below the root."""
    tree = instance.rooted
    leaves = [0] * (tree.size + 1)
    for vertex in reversed(tree.top_down):
        leaves[vertex] = leaves[vertex] or 1
        leaves[tree.parent[vertex]] += leaves[vertex]
    free_from = {0: -leaves[0] / 2}
    layout: dict[int, Point] = {}
    for vertex in tree.top_down:
        free_from[vertex] = free_from[tree.parent[vertex]]
        free_from[tree.parent[vertex]] += leaves[vertex]
        layout[vertex] = free_from[vertex] + leaves[vertex] / 2, tree.depth[vertex] - 1
    return layout


def _branches(
    axes: Axes, instance: Instance, place: dict[int, Point], row: Payer | None, dot: int
) -> None:
    """The tree's edges, with one customer's path over them."""
    for one, other in instance.edges:
        axes.plot(*zip(place[one], place[other], strict=True), color="#999999", linewidth=1)
    if row is not None:
        tree, first, last = instance.rooted, row.customer.first, row.customer.last
        top = tree.top(first, last)
        path = [place[v] for v in (*tree.climb(first, top), top, *tree.climb(last, top)[::-1])]
        _stroke(axes, path, row)
        axes.plot(*zip(*path, strict=True), "o", color=row.status.colour, markersize=dot)


def _node(axes: Axes, centre: Point, label: str) -> None:
    axes.add_patch(Circle(centre, 0.16, facecolor=PAPER, edgecolor=INK, zorder=3))
    _text(axes, centre, label, size=9)


def _stroke(axes: Axes, points: Sequence[Point], row: Payer) -> None:
    xs, ys = zip(*points, strict=True)
    axes.plot(xs, ys, color=row.status.colour, linestyle=row.status.dashes, linewidth=2.5)


def _text(
    axes: Axes, centre: Point, text: str, size: int = 10, bold: bool = False, boxed: bool = False
) -> None:
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5} if boxed else None
    weight = "bold" if bold else "normal"
    axes.text(
        *centre,
        text,
        ha="center",
        va="center",
        size=size,
        weight=weight,
        color=INK,
        bbox=box,
        zorder=4,
    )
