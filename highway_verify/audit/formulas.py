"""Formulas over a solver's unknowns, folded wherever a part is known, and their SMT-LIB text.

A known value is a plain bool, int or Fraction. Z3's own Python terms cost some ten times more.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import Any

from highway_verify.kernel.terms import Term


@dataclass(frozen=True, eq=False, slots=True)
class Formula:
    """`head` is an operator or a variable. A known argument is held as its text."""

    head: str | Term
    args: tuple["Formula | str", ...]


def is_known(value: object) -> bool:
    return type(value) is not Formula


def _text(value: bool | int | Fraction) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    top, bottom = abs(value.numerator), value.denominator
    text = str(top) if isinstance(value, int) else f"(/ {top}.0 {bottom}.0)"
    return f"(- {text})" if value.numerator < 0 else text


# Equal formulas are mostly one object, so that what is worked out from them is remembered.
_shared = lru_cache(maxsize=2**15)(Formula)


def _formula(head: str | Term, *args: Any) -> Formula:
    return _shared(head, tuple([arg if type(arg) is Formula else _text(arg) for arg in args]))


def unknown(variable: Term) -> Any:
    """A value, or a function, that the solver chooses."""
    return (lambda *args: _formula(variable, *args)) if variable.sort.arity else _formula(variable)


def choose(condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
    if is_known(condition):
        return then() if condition else otherwise()
    one, other = then(), otherwise()
    return one if one == other else _formula("ite", condition, one, other)


def _operation(head: str, on_known: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *args: _formula(head, *args) if Formula in map(type, args) else on_known(*args)


_plus, _times = _operation("+", operator.add), _operation("*", operator.mul)
OPERATIONS: dict[str, Callable[..., Any]] = {
    "true": lambda: True,
    "not": _operation("not", operator.not_),
    "and": lambda a, b: choose(a, lambda: b, lambda: False),
    "or": lambda a, b: choose(a, lambda: True, lambda: b),
    "=>": lambda a, b: choose(a, lambda: b, lambda: True),
    "+": lambda a, b: b if a == 0 else a if b == 0 else _plus(a, b),
    "-": _operation("-", operator.sub),
    "*": lambda a, b: a if a == 0 or b == 1 else b if b == 0 or a == 1 else _times(a, b),
    "<": _operation("<", operator.lt),
    "<=": _operation("<=", operator.le),
    "=": _operation("=", operator.eq),
    "to_real": _operation("to_real", Fraction),
    "to_int": _operation("to_int", floor),
}


def asserting(formula: Any) -> str:
    """A script in which each part of the formula is written once."""
    names: dict[Formula, str] = {}
    declared: dict[Term, str] = {}
    lets: list[str] = []

    def write(part: Formula | str) -> str:
        if isinstance(part, str):
            return part
        if part not in names:
            head = part.head
            if isinstance(head, Term):
                head = declared.setdefault(head, f"{head.head}.{len(declared)}")
            text = f"({head} {' '.join(map(write, part.args))})" if part.args else head
            names[part] = f"t!{len(names)}"
            lets.append(f"(let (({names[part]} {text}))")
        return names[part]

    body = write(_text(formula) if is_known(formula) else formula)
    declarations = (
        f"(declare-fun {name} ({'Int ' * variable.sort.arity}) {variable.sort.result})"
        for variable, name in declared.items()
    )
    return "\n".join([*declarations, "(assert", *lets, body + ")" * (len(lets) + 1)])
