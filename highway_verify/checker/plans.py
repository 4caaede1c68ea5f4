"""Reading a plan: the steps of an algorithm, as a tree of objects that each name their `step`."""

from typing import Any, TypeAlias

from .errors import Undecided, Unreadable
from .fields import brief, record, sequence, whole

Node: TypeAlias = dict[str, Any]

_SUMS = {
    "DrawnSums": ("number", "top", "weights", "turn"),
    "CutSums": ("number", "routine"),
    "MarkedEnds": ("number", "shifted_arcs", "outsiders_copy", "closes_cycle"),
}
_PRICES = {
    "PricesFromSums": ("sums",),
    "BestMultiple": ("prices",),
    "BestScale": ("prices",),
    "MostProfitable": ("candidates",),
    "Derandomize": ("coins", "prices"),
    "PriceOutsideLastItem": ("prices",),
    "PriceLastItem": ("multiple", "others"),
}
_MOST = 10**100


def parse_plan(value: object) -> Node:
    """The same object, once it is known to be a plan that the steps could have made."""
    plan = record(value, "the plan", ("topology", "single_valuation", "draws", "prices"))
    _require(plan["topology"] in ("line", "cycle", "tree"), "an unknown topology")
    _require(type(plan["single_valuation"]) is bool, "a 'single_valuation' that is not a boolean")
    draws = [_draw(draw) for draw in sequence(plan["draws"], "the plan's 'draws'")]
    _require(len({draw["number"] for draw in draws}) == len(draws), "two draws of one number")
    _prices(plan["prices"], plan["topology"], draws, {})
    return plan


def _prices(value: object, topology: str, draws: list[Node], about: dict[int, str]) -> None:
    """`about` notes the topology that each draw is used on."""
    node = _node(value, _PRICES)
    inner = [node.get("prices")]
    match node["step"]:
        case "PricesFromSums":
            draw, inner = _draw(node["sums"]), []
            _require(draw in draws, "sums that are not among its draws")
            _require(about.setdefault(draw["number"], topology) == topology, "a misplaced draw")
            _require(draw.get("turn") is None or topology == "cycle", "a turn without a cycle")
            _require(draw["step"] != "CutSums" or topology == "line", "a cut without a line")
        case "MostProfitable":
            inner = sequence(node["candidates"], "the plan's 'candidates'")
            _require(bool(inner), "no candidates")
        case "Derandomize":
            coins = _draw(node["coins"])
            fair = coins["step"] == "MarkedEnds" or (coins.get("top") == 1 and not coins["weights"])
            _require(fair and all(d["number"] != coins["number"] for d in draws), "wrong coins")
            draws = [*draws, coins]
        case "PriceOutsideLastItem":
            _require(topology == "cycle", "a last item to leave out without a cycle")
            topology = "line"
        case "PriceLastItem":
            whole(node["multiple"], "the plan's 'multiple'", -_MOST, _MOST)
            inner = [] if node["others"] is None else [node["others"]]
    for part in inner:
        _prices(part, topology, draws, about)


def _draw(value: object) -> Node:
    node = _node(value, _SUMS)
    whole(node["number"], "the number of a draw", 0, _MOST)
    if node["step"] == "CutSums" and node["routine"] != "exact":
        raise Undecided("the plan has a cut that is not exact, which cannot be replayed")
    if node["step"] == "MarkedEnds":
        _require(all(type(node[key]) is bool for key in _SUMS["MarkedEnds"][1:]), "a wrong marking")
    if node["step"] == "DrawnSums":
        if node["top"] not in ("l", "best"):
            whole(node["top"], "the top of a draw", 0, _MOST)
        if node["turn"] is not None:
            whole(node["turn"], "the turn of a draw", -_MOST, _MOST)
        if node["weights"] is not None:
            weights = [whole(w, "a weight", 0, _MOST) for w in sequence(node["weights"], "weights")]
            _require(any(weights) and len(weights) - 1 == node["top"], "weights that do not fit")
    return node


def _node(value: object, kinds: dict[str, tuple[str, ...]]) -> Node:
    step = value.get("step") if isinstance(value, dict) else value
    _require(step in tuple(kinds), f"{brief(step)} in place of one of {', '.join(kinds)}")
    return record(value, f"the plan's {step}", ("step", *kinds[str(step)]))


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise Unreadable(f"the plan has {fault}")
