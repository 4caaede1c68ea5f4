"""The plans behind the names in files of version 0.1.0, which carry no plan. It never grows."""

from .plans import Node


def _plan(topology: str, prices: Node, *draws: Node, single: bool = False) -> Node:
    return {"topology": topology, "single_valuation": single, "draws": [*draws], "prices": prices}


def _drawn(top: int | str, turn: int | None = None, number: int = 0) -> Node:
    return {"step": "DrawnSums", "number": number, "top": top, "weights": None, "turn": turn}


def _marked(shifted: bool = False, copy: bool = True, closes: bool = True) -> Node:
    marking = {"shifted_arcs": shifted, "outsiders_copy": copy, "closes_cycle": closes}
    return {"step": "MarkedEnds", "number": 0, **marking}


def _plain(sums: Node) -> Node:
    return {"step": "PricesFromSums", "sums": sums}


def _scaled(sums: Node) -> Node:
    return {"step": "BestMultiple", "prices": _plain(sums)}


def _derandomized(coins: Node) -> Node:
    return {"step": "Derandomize", "coins": coins, "prices": _scaled(coins)}


def _best(*candidates: Node) -> Node:
    return {"step": "MostProfitable", "candidates": [*candidates]}


def _last(multiple: int, others: Node | None = None) -> Node:
    return {"step": "PriceLastItem", "multiple": multiple, "others": others}


_TO_L, _COINS, _TURNED, _SECOND = _drawn("l"), _drawn(1), _drawn(1, turn=1), _drawn(1, number=1)
_CUT = {"step": "CutSums", "number": 0, "routine": "exact"}
_OUTSIDE = {"step": "PriceOutsideLastItem", "prices": _scaled(_CUT)}
_FIGURE_4 = _best(_last(1), _best(*(_last(x, _OUTSIDE) for x in (-1, 0, 1, 2))))
_READINGS = {
    None: _marked(),
    "copy-predecessor": _marked(),
    "zero-outside": _marked(copy=False),
    "shifted-arcs": _marked(shifted=True),
    "fixed-origin": _marked(closes=False),
}

# By name, and then by reading.
RELEASED: dict[str, dict[str | None, Node]] = {
    "line-random": {None: _plan("line", _plain(_TO_L), _TO_L)},
    "line-cut": {None: _plan("line", _scaled(_COINS), _COINS)},
    "line-cut-derandomized": {None: _plan("line", _derandomized(_COINS))},
    "line-combined": {None: _plan("line", _best(_plain(_TO_L), _scaled(_SECOND)), _TO_L, _SECOND)},
    "line-single-val": {None: _plan("line", _scaled(_CUT), _CUT, single=True)},
    "cycle-as-printed": {r: _plan("cycle", _scaled(m), m) for r, m in _READINGS.items()},
    "cycle-as-printed-derandomized": {
        r: _plan("cycle", _derandomized(m)) for r, m in _READINGS.items()
    },
    "cycle-cut": {None: _plan("cycle", _scaled(_TURNED), _TURNED)},
    "cycle-cut-derandomized": {None: _plan("cycle", _derandomized(_TURNED))},
    "cycle-single-val": {None: _plan("cycle", _FIGURE_4, _CUT, single=True)},
    "tree-random": {None: _plan("tree", _plain(_TO_L), _TO_L)},
    "tree-cut": {None: _plan("tree", _scaled(_COINS), _COINS)},
}
