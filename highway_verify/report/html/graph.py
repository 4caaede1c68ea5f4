"""The graph of claims, laid out in columns: each claim stands right of all that it rests on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import pairwise
from statistics import fmean
from typing import TypeAlias

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.results import Result

_HEIGHT, _ROW_GAP, _COLUMN_GAP = 40, 10, 34
_LETTER, _PADDING = 7.3, 16
_SHORTEST_LABEL, _LONGEST_LABEL = 12, 24

# A claim, or the lane kept free for an arrow that passes through a column.
Slot: TypeAlias = str | tuple[str, str, int]


@dataclass(frozen=True)
class Box:
    """`result` is None for a claim that others rest on, and that the page does not cover."""

    label: str
    result: Result | None
    x: float
    y: float
    width: float
    height: float = _HEIGHT


@dataclass(frozen=True)
class Arrow:
    path: str
    replaces: bool


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    boxes: list[Box]
    arrows: list[Arrow]


def drawings(results: Mapping[str, Result]) -> list[Drawing]:
    """One for each connected part, so that a narrow screen can stack them."""
    sources = {name: list(dict.fromkeys(r.claim.depends_on)) for name, r in results.items()}
    for name, result in results.items():
        claim = result.claim
        amended = results.get(claim.amends or "") if isinstance(claim, PaperClaim) else None
        if amended and amended.verdict == "refuted" and not claim.depends_on:
            sources[name].append(amended.claim.id)
    for name in [source for own in sources.values() for source in own]:
        sources.setdefault(name, [])
    return [_drawing(part, results) for part in _parts(sources)]


def _parts(sources: Mapping[str, Sequence[str]]) -> Iterator[dict[str, Sequence[str]]]:
    part_of = {name: frozenset([name]) for name in sources}
    for name, own in sources.items():
        joined = part_of[name].union(*(part_of[source] for source in own))
        part_of |= dict.fromkeys(joined, joined)
    for part in dict.fromkeys(part_of.values()):
        yield {name: own for name, own in sources.items() if name in part}


def _drawing(sources: Mapping[str, Sequence[str]], results: Mapping[str, Result]) -> Drawing:
    depth: dict[str, int] = {}
    for name in TopologicalSorter(sources).static_order():
        depth[name] = 1 + max((depth[source] for source in sources[name]), default=-1)
    routes: dict[tuple[str, str], list[Slot]] = {
        (a, b): [a, *((a, b, column) for column in range(depth[a] + 1, depth[b])), b]
        for b in sources
        for a in sources[b]
    }
    columns: list[list[Slot]] = [[] for _ in range(max(depth.values()) + 1)]
    for name in sources:
        columns[depth[name]].append(name)
    for lane in (slot for route in routes.values() for slot in route if isinstance(slot, tuple)):
        columns[lane[2]].append(lane)

    steps = [step for route in routes.values() for step in pairwise(route)]
    height = max(sum(map(_room, column)) for column in columns)
    places = _places(columns, steps, height)
    boxes = []
    for name in sources:
        left, right, y = places[name]
        boxes.append(Box(_label(name), results.get(name), left, y - _HEIGHT / 2, right - left))
    arrows = [
        Arrow(_path([places[slot] for slot in route]), a not in results[b].claim.depends_on)
        for (a, b), route in routes.items()
    ]
    return Drawing(max(right for _, right, _ in places.values()) + 2, height, boxes, arrows)


def _places(
    columns: Sequence[Sequence[Slot]], steps: Sequence[tuple[Slot, Slot]], height: float
) -> dict[Slot, tuple[float, float, float]]:
    """Each slot's left, right and middle. Slots follow their sources, so that few arrows cross."""
    places: dict[Slot, tuple[float, float, float]] = {}
    left = 2

    def pull(slot: Slot) -> float:
        return fmean([places[a][2] for a, b in steps if b == slot] or [0])

    for column in columns:
        letters = max(len(_label(slot)) for slot in column if isinstance(slot, str))
        right = left + round(_LETTER * max(letters, _SHORTEST_LABEL)) + _PADDING
        top = (height - sum(map(_room, column))) / 2
        for slot in sorted(column, key=pull):
            places[slot] = left, right, top + _room(slot) / 2
            top += _room(slot)
        left = right + _COLUMN_GAP
    return places


def _room(slot: Slot) -> int:
    return _ROW_GAP + (_HEIGHT if isinstance(slot, str) else 0)


def _label(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"


def _path(stops: Sequence[tuple[float, float, float]]) -> str:
    """Curves between columns and level runs through them. It stops short, for the arrowhead."""
    legs = []
    for (_, x0, y0), (x1, _, y1) in pairwise(stops):
        legs.append(f"{x0:g} {y0:g}C{x0 + 14:g} {y0:g} {x1 - 20:g} {y1:g} {x1 - 6:g} {y1:g}")
    return "M" + "L".join(legs)
