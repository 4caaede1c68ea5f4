"""The price vectors that a plan chooses among: its draws, and the scales that each may get."""

from typing import Any, NamedTuple

from ..errors import Rejected, Unreadable
from ..fields import brief, string
from ..plans import Node, parse_plan
from ..released_plans import RELEASED


class Source(NamedTuple):
    """`scales` is "one", "whole" (from s to l) or "real". `pairwise` coins are derandomised."""

    number: int
    top: int | str
    weights: tuple[int, ...] | None
    turn: int | None
    pairwise: bool
    scales: str


class Menu(NamedTuple):
    """A step earns at least what any entry of `kept` does, and returns one of `possible`."""

    kept: frozenset[Source]
    possible: frozenset[Source]


def named_plan(fields: dict[str, Any]) -> tuple[str, Node, str]:
    """The algorithm's name, its plan, and a caveat if the checker cannot tie the two together."""
    name, plan = string(fields["algorithm"], "'algorithm'"), parse_plan(fields["plan"])
    if not name.isprintable():
        raise Unreadable(f"the algorithm {brief(name)} is not a name")
    if name not in RELEASED:
        caveat = (
            " That is about the plan in the file. The checker has not seen the code of that name."
        )
        return name, plan, caveat
    if plan not in RELEASED[name].values():
        raise Rejected(f"the plan in the file is not that of {name}")
    return name, plan, ""


def menu_of(step: Node, s: int, coins: frozenset[int] = frozenset()) -> Menu:
    match step:
        case {"step": "PricesFromSums", "sums": {"step": "DrawnSums"} as draw}:
            number, weights = draw["number"], draw["weights"] and tuple(draw["weights"])
            only = frozenset(
                [Source(number, draw["top"], weights, draw["turn"], number in coins, "one")]
            )
            return Menu(only, only)
        case {"step": "MostProfitable"}:
            sure, maybe = zip(*(menu_of(c, s, coins) for c in step["candidates"]), strict=True)
            return Menu(frozenset().union(*sure), frozenset().union(*maybe))
        case {"step": "Derandomize"}:
            return menu_of(step["prices"], s, coins | {step["coins"]["number"]})
        case {"step": "BestScale" | "BestMultiple"}:
            inner = menu_of(step["prices"], s, coins)
            real = step["step"] == "BestScale"
            # A whole multiple of a whole multiple is at least s, and above l it earns nothing.
            possible = frozenset(
                source._replace(scales="real" if real or source.scales == "real" else "whole")
                for source in inner.possible
            )
            # One draw that is not reseeded is one direction, whichever multiple of it came before.
            direction = len({source.number for source in possible}) == 1 and not _reseeds(step)
            if direction and (real or {source.scales for source in inner.possible} == {"one"}):
                return Menu(possible, possible)
            return Menu(inner.kept if real or s == 1 else frozenset(), possible)
    raise Rejected("the plan does more than draw sums, scale them and keep the best")


def _reseeds(step: Node) -> bool:
    parts = step.get("candidates") or ([step["prices"]] if "prices" in step else [])
    return step["step"] == "Derandomize" or any(map(_reseeds, parts))
