"""The checker's own copy of all that a `proved` verdict may assume."""

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import combinations
from typing import Any

_SYMBOLS: dict[str, dict[str, Any]] = {
    "inverse": {"takes": ["Real"], "gives": "Real"},
    "ln": {"takes": ["Real"], "gives": "Real"},
    "draw": {"takes": ["Int", "Int", "Int"], "gives": "Int"},
    "sum": {
        "parameters": ["f:Real^1", "size:Int"],
        "body": "(to_real 0)",
        "previous": "previous:Real",
        "varying": [],
        "step": "(+ previous:Real (f:Real^1 (- size:Int 1)))",
    },
    "power": {
        "parameters": ["q:Int", "size:Int"],
        "body": "1",
        "previous": "previous:Int",
        "varying": [],
        "step": "(* q:Int previous:Int)",
    },
    "expect": {
        "parameters": ["f:Real^1", "weight:Real^1", "size:Int"],
        "body": "(sum (lambda (%0) (* (weight:Real^1 %0) (f:Real^1 %0))) size:Int)",
    },
}


def _joined(operator: str, parts: Sequence[str]) -> str:
    return reduce(lambda left, right: f"({operator} {left} {right})", parts)


def _uniform_draws(count: int) -> str:
    """The mean of a function of different digits of a uniform point is its mean over all digits."""
    positions = [f"u{k + 1}:Int" for k in range(count)]
    in_range = [f"(and (<= 0 {u}) (< {u} draws:Int))" for u in positions]
    different = _joined("and", [f"(not (= {u} {v}))" for u, v in combinations(positions, 2)])
    points, value = "(power q:Int draws:Int)", f"value:Real^{count}"
    drawn = " ".join(f"(draw q:Int %0 {u})" for u in positions)
    weight = f"(lambda (%0) (* (to_real 1) (inverse (to_real {points}))))"
    total = f"({value} {' '.join(f'%{k}' for k in range(count))})"
    for k in reversed(range(count)):
        total = f"(sum (lambda (%{k}) {total}) q:Int)"
    return (
        f"(=> {_joined('and', ['(<= 1 q:Int)', *in_range, different])} "
        f"(= (expect (lambda (%0) ({value} {drawn})) {weight} {points}) "
        f"(* {total} (inverse (to_real {_joined('*', ['q:Int'] * count)})))))"
    )


AXIOMS = (
    "(=> (not (= x:Real (to_real 0))) (= (* x:Real (* (to_real 1) (inverse x:Real))) (to_real 1)))",
    "(=> (and (< (to_real 0) x:Real) (< (to_real 0) y:Real)) "
    "(= (ln (* x:Real y:Real)) (+ (ln x:Real) (ln y:Real))))",
    "(=> (< (to_real 0) x:Real) (<= (ln x:Real) (- x:Real (to_real 1))))",
    *map(_uniform_draws, (2, 3, 4)),
)


def symbols_are_standard(symbols: Sequence[Mapping[str, Any]]) -> bool:
    """The axioms are true only of these symbols. Of others, they could contradict each other."""
    named = (symbol for symbol in symbols if symbol["name"] in _SYMBOLS)
    return all(symbol == {"name": symbol["name"], **_SYMBOLS[symbol["name"]]} for symbol in named)
