"""The terms of exported evidence: reading them, checking their sorts, and substituting."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from .errors import Rejected, Unreadable
from .fields import brief

# "Int", "Real" or "Bool", and for a function of k integers that followed by "^k".
SORT = r"(?:Int|Real|Bool)(?:\^[1-9])?"
NAME = r"[A-Za-z][A-Za-z0-9_]*(?:-\d+)?"
Signatures: TypeAlias = Mapping[str, tuple[tuple[str, ...], str]]

_MAX_DEPTH = 150
_TOKEN = re.compile(r"[()]|[^\s()]+")
_NUMBERS = ("Int", "Real")
BUILT_IN: dict[str, dict[tuple[str, ...], str]] = {
    "true": {(): "Bool"},
    "not": {("Bool",): "Bool"},
    "to_real": {("Int",): "Real"},
    "to_int": {("Real",): "Int"},
    "=": {(sort, sort): "Bool" for sort in (*_NUMBERS, "Bool")},
    "ite": {("Bool", sort, sort): sort for sort in (*_NUMBERS, "Bool")},
    **{name: {("Bool", "Bool"): "Bool"} for name in ("and", "or", "=>")},
    **{name: {(sort, sort): sort for sort in _NUMBERS} for name in ("+", "-", "*")},
    **{name: {(sort, sort): "Bool" for sort in _NUMBERS} for name in ("<", "<=")},
}


@dataclass(frozen=True, eq=False)
class Node:
    """Equal terms are one object. A bound variable's `head` counts the binders up to its own."""

    kind: str
    head: str
    sort: str
    args: tuple["Node", ...]
    free: frozenset["Node"]
    reach: int

    @property
    def arity(self) -> int:
        return int(self.sort.partition("^")[2] or 0)

    @property
    def variables(self) -> frozenset["Node"]:
        return frozenset([self]) if self.kind == "variable" else self.free


@cache
def node(kind: str, head: str, sort: str, *args: Node) -> Node:
    reach = int(head) + 1 if kind == "bound" else max((arg.reach for arg in args), default=0)
    if kind == "lambda":
        reach = max(0, reach - int(sort[-1]))
    free = frozenset(variable for arg in args for variable in arg.variables)
    return Node(kind, head, sort, args, free, reach)


def integer(value: int) -> Node:
    return node("number", str(value), "Int")


def built_in(name: str, *args: Node) -> Node:
    sorts = tuple(arg.sort for arg in args)
    if sorts not in BUILT_IN[name]:
        raise Rejected(f"{name} is applied to {', '.join(sorts) or 'nothing'}")
    return node("builtin", name, BUILT_IN[name][sorts], *args)


def applied_symbol(name: str, signatures: Signatures, args: Sequence[Node]) -> Node:
    takes, gives = signatures[name]
    if tuple(arg.sort for arg in args) != takes:
        raise Rejected(f"{name} is applied to arguments of the wrong sorts")
    return node("symbol", name, gives, *map(_as_lambda, args))


def _as_lambda(term: Node) -> Node:
    if term.kind != "variable" or not term.arity:
        return term
    bound = [node("bound", str(term.arity - 1 - k), "Int") for k in range(term.arity)]
    return node("lambda", "", term.sort, _applied(term, bound))


def _applied(function: Node, args: Sequence[Node]) -> Node:
    if not args or [arg.sort for arg in args] != ["Int"] * function.arity:
        raise Rejected("a function is applied to the wrong arguments")
    if function.kind == "variable":
        return node("apply", "", function.sort.partition("^")[0], function, *args)
    return _filled(function.args[0], tuple(reversed(args)), 0)


def _under(term: Node, depth: int) -> int:
    return depth + term.arity * (term.kind == "lambda")


@cache
def _raised(term: Node, by: int, depth: int = 0) -> Node:
    """The term moved beneath `by` more binders."""
    if term.reach <= depth or not by:
        return term
    if term.kind == "bound":
        return node("bound", str(int(term.head) + by), "Int")
    args = (_raised(arg, by, _under(term, depth)) for arg in term.args)
    return node(term.kind, term.head, term.sort, *args)


@cache
def _filled(body: Node, values: tuple[Node, ...], depth: int) -> Node:
    """A lambda's body with its parameters, innermost first, replaced by the values."""
    if body.reach <= depth:
        return body
    if body.kind != "bound":
        args = (_filled(arg, values, _under(body, depth)) for arg in body.args)
        return node(body.kind, body.head, body.sort, *args)
    if (position := int(body.head) - depth) < len(values):
        return _raised(values[position], depth)
    return node("bound", str(int(body.head) - len(values)), "Int")


def substituted(term: Node, values: Mapping[Node, Node]) -> Node:
    for old, new in values.items():
        if old.kind != "variable" or old.sort != new.sort:
            raise Rejected(f"{old.head} is replaced by a term of another sort, or is no variable")

    @cache
    def visit(part: Node, depth: int) -> Node:
        if part.variables.isdisjoint(values):
            return part
        if part.kind == "variable":
            return _raised(values[part], depth)
        args = [visit(arg, _under(part, depth)) for arg in part.args]
        if part.kind == "apply":
            return _applied(args[0], args[1:])
        return node(part.kind, part.head, part.sort, *args)

    return visit(term, 0)


def function_of(parameters: Sequence[Node], body: Node) -> Node:
    if not parameters:
        return body
    bound = {p: node("bound", str(k), "Int") for k, p in enumerate(reversed(parameters))}
    return node("lambda", "", f"{body.sort}^{len(parameters)}", substituted(body, bound))


def parse(text: str, signatures: Signatures, table: Sequence[Node] = ()) -> Node:
    """A closed term. `$k` is entry k of the table."""
    tokens: Iterator[str] = iter(_TOKEN.findall(text))

    def take() -> str:
        if (token := next(tokens, None)) is None:
            raise Unreadable(f"the term {brief(text)} ends too soon")
        return token

    def term(token: str, bound: int, depth: int) -> Node:
        if token != "(":
            return _atom(token, bound, table)
        if depth > _MAX_DEPTH:
            raise Unreadable(f"a term is over the limit of {_MAX_DEPTH} levels of nesting")
        head = take()
        if head == "lambda":
            opened, names = take(), list(iter(take, ")"))
            if (
                opened != "("
                or not 1 <= len(names) <= 9
                or names != [f"%{bound + k}" for k in range(len(names))]
            ):
                raise Unreadable(f"a lambda in {brief(text)} misnames its parameters")
            body = term(take(), bound + len(names), depth + 1)
            if take() != ")" or body.arity:
                raise Unreadable(f"a lambda in {brief(text)} must have one value as its body")
            return node("lambda", "", f"{body.sort}^{len(names)}", body)
        args = [term(each, bound, depth + 1) for each in iter(take, ")")]
        if head in BUILT_IN:
            return built_in(head, *args)
        if head in signatures:
            return applied_symbol(head, signatures, args)
        if ":" not in head:
            raise Rejected(f"the symbol {brief(head)} is used before it is introduced")
        return _applied(_atom(head, bound, table), args)

    whole = term(take(), 0, 0)
    if next(tokens, None) is not None:
        raise Unreadable(f"the term {brief(text)} goes on after its end")
    return whole


def _atom(token: str, bound: int, table: Sequence[Node]) -> Node:
    if re.fullmatch(r"(0|-?[1-9][0-9]{0,999})(/[1-9][0-9]{0,999})?", token):
        return node("number", token, "Real" if "/" in token else "Int")
    if named := re.fullmatch(f"({NAME}):({SORT})", token, re.ASCII):
        return node("variable", named[1], named[2])
    if numbered := re.fullmatch(r"([%$])([0-9]{1,9})", token):
        position = int(numbered[2])
        if numbered[1] == "%" and position < bound:
            return node("bound", str(bound - 1 - position), "Int")
        if numbered[1] == "$" and position < len(table):
            return table[position]
    raise Unreadable(f"{brief(token)} is not a number, a variable or an earlier term")
