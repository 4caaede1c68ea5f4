"""Quantifier-free terms over Bool, Int and Real, whose symbols may take functions as arguments.

Terms are shared, so `is` compares them, and bound variables are de Bruijn indices.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple, cast

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.operators import Operators, Value


class Sort(NamedTuple):
    """A value, or with a positive arity a function of that many integers."""

    result: str
    arity: int = 0


BOOL, INT, REAL = Sort("Bool"), Sort("Int"), Sort("Real")
_NUMERIC = ((INT, INT), (REAL, REAL))
_SIGNATURES: dict[str, dict[tuple[Sort, ...], Sort]] = {
    "true": {(): BOOL},
    "not": {(BOOL,): BOOL},
    **{op: {(BOOL, BOOL): BOOL} for op in ("and", "or", "=>")},
    **{op: {pair: pair[0] for pair in _NUMERIC} for op in ("+", "-", "*")},
    **{op: dict.fromkeys(_NUMERIC, BOOL) for op in ("<", "<=")},
    "=": dict.fromkeys((*_NUMERIC, (BOOL, BOOL)), BOOL),
    "ite": {(BOOL, sort, sort): sort for sort in (BOOL, INT, REAL)},
    "to_real": {(INT,): REAL},
    "to_int": {(REAL,): INT},
}
_symbol_names: Counter[str] = Counter()


def _checked(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise Malformed(f"{name!r} is not a name: use letters, digits and underscores")
    return name


@dataclass(frozen=True, eq=False)
class Symbol:
    """A function with one fixed meaning. No two symbols share a name."""

    name: str
    parameters: tuple[Sort, ...]
    sort: Sort

    def __post_init__(self) -> None:
        _symbol_names[_checked(self.name)] += 1
        if (copies := _symbol_names[self.name]) > 1:
            object.__setattr__(self, "name", f"{self.name}-{copies}")


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Term(Operators):
    """`kind` is number, variable, bound, lambda, apply, builtin or symbol."""

    kind: str
    head: "str | int | Fraction | Symbol"
    sort: Sort
    args: tuple["Term", ...]
    variables: frozenset["Term"]
    # How many binders must enclose this term before it has no dangling index.
    dangling: int

    def __new__(cls, *args: object, **kwargs: object) -> "Term":
        raise TypeError("terms are made by this module's functions, which check their sorts")

    @classmethod
    def build(cls, op: str, *values: Value) -> "Term":
        if op == "inverse":
            return operate(inverse(), *(lifted(value, REAL) for value in values))
        return operate(op, *alike(*values))

    def __call__(self, *arguments: Value) -> "Term":
        return apply(self, [lifted(argument) for argument in arguments])


_shared: dict[tuple[object, ...], Term] = {}


def _term(kind: str, head: str | int | Fraction | Symbol, sort: Sort, *args: Term) -> Term:
    key = (kind, head, sort, *map(id, args))
    if key not in _shared:
        reach = head + 1 if kind == "bound" and isinstance(head, int) else 0
        inner = max((arg.dangling for arg in args), default=reach)
        dangling = max(0, inner - (sort.arity if kind == "lambda" else 0))
        term = _shared[key] = object.__new__(Term)
        own = frozenset([term] if kind == "variable" else [])
        variables = own.union(*(arg.variables for arg in args))
        vars(term).update(kind=kind, head=head, sort=sort, args=args)
        vars(term).update(variables=variables, dangling=dangling)
    return _shared[key]


def number(value: int | Fraction) -> Term:
    if type(value) not in (int, Fraction):
        raise Malformed(f"{value!r} is not exact: use an int or a Fraction")
    return _term("number", value, INT if type(value) is int else REAL)


def variable(name: str, sort: Sort) -> Term:
    return _term("variable", _checked(name), sort)


def operate(head: str | Symbol, *args: Term) -> Term:
    """Apply a built-in operator or a symbol to arguments of exactly the right sorts."""
    sorts = tuple(arg.sort for arg in args)
    if isinstance(head, Symbol) and sorts == head.parameters and not head.sort.arity:
        return _term("symbol", head, head.sort, *map(_expanded, args))
    if isinstance(head, str) and sorts in _SIGNATURES.get(head, {}):
        return _term("builtin", head, _SIGNATURES[head][sorts], *args)
    name = head.name if isinstance(head, Symbol) else head
    raise Malformed(f"{name} does not take {', '.join(sort.result for sort in sorts)}")


def lifted(value: object, sort: Sort | None = None) -> Term:
    """A Python constant or a term, as a term, widened from Int to Real where `sort` asks."""
    if isinstance(value, bool):
        return operate("true") if value else operate("not", operate("true"))
    term = value if isinstance(value, Term) else number(cast(int, value))
    return operate("to_real", term) if (term.sort, sort) == (INT, REAL) else term


def alike(*values: Value) -> list[Term]:
    """The values as terms, all Real if one of them is."""
    plain = [lifted(value) for value in values]
    widest = REAL if any(term.sort == REAL for term in plain) else None
    return [lifted(term, widest) for term in plain]


@cache
def inverse() -> Symbol:
    """1/x. It is a plain symbol with an axiom, so that no solver is ever asked to divide."""
    return Symbol("inverse", (REAL,), REAL)


def _expanded(term: Term) -> Term:
    """A function argument is always a lambda, so that each function has one spelling."""
    if term.kind != "variable" or not term.sort.arity:
        return term
    bound = [_term("bound", index, INT) for index in reversed(range(term.sort.arity))]
    return _term("lambda", "", term.sort, apply(term, bound))


def abstract(parameters: Sequence[Term], body: Term) -> Term:
    """The function of these integer variables that returns `body`."""
    if body.sort.arity or any(p.kind != "variable" or p.sort != INT for p in parameters):
        raise Malformed("a function takes integer variables and returns a value")
    if not parameters:
        return body
    bound = {p: _term("bound", index, INT) for index, p in enumerate(reversed(parameters))}
    return _term("lambda", "", Sort(body.sort.result, len(parameters)), _replace(body, bound, 0))


def apply(function: Term, args: Sequence[Term]) -> Term:
    if not args or [arg.sort for arg in args] != [INT] * function.sort.arity:
        raise Malformed(f"this term takes {function.sort.arity} integer arguments")
    if function.kind == "variable":
        return _term("apply", "", Sort(function.sort.result), function, *args)
    return _rebind(function.args[0], tuple(args[::-1]), -len(args), 0)


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Replace variables, all at once, by closed terms of the same sorts."""
    for old, new in values.items():
        if old.kind != "variable" or old.sort != new.sort or new.dangling:
            raise Malformed(f"{old.head} must be a variable, replaced by a term of its sort")
    return _replace(term, values, 0)


def _replace(term: Term, values: Mapping[Term, Term], depth: int) -> Term:
    if term.variables.isdisjoint(values):
        return term
    if term.kind == "variable":
        return _rebind(values[term], (), depth, 0)
    depth += term.sort.arity if term.kind == "lambda" else 0
    args = [_replace(arg, values, depth) for arg in term.args]
    if term.kind == "apply":
        return apply(args[0], args[1:])
    return _term(term.kind, term.head, term.sort, *args)


@cache
def _rebind(term: Term, values: tuple[Term, ...], shift: int, depth: int) -> Term:
    """Fill the first dangling indices with `values`, and move the others by `shift`."""
    if term.dangling <= depth:
        return term
    if term.kind == "bound":
        index = term.dangling - 1
        if index - depth < len(values):
            return _rebind(values[index - depth], (), depth, 0)
        return _term("bound", index + shift, INT)
    depth += term.sort.arity if term.kind == "lambda" else 0
    args = (_rebind(arg, values, shift, depth) for arg in term.args)
    return _term(term.kind, term.head, term.sort, *args)
