"""Kernel terms in their generated form, which follows them operator by operator over Logic.v.

Each function is written once, as a definition of the closed terms inside it, so that a term that
the kernel shares does not grow into a tree.
"""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeAlias, cast

from highway_verify.kernel.notation import inverse
from highway_verify.kernel.rules import DEFINITIONS, Recursion
from highway_verify.kernel.terms import Sort, Symbol, Term, variable
from highway_verify.theories.foundations import DRAW, LN
from highway_verify.theories.replacing import replaced

from .subterms import indices, named_function

# What a term leaves open: a variable, or a symbol of which only axioms say anything.
Unknown: TypeAlias = Term | Symbol

PRIMITIVES = {inverse(): "rinverse", LN: "rln", DRAW: "digit_at"}
LETTERS = {"Bool": "B", "Int": "Z", "Real": "R"}
EQUALS = {"Bool": "eqb", "Int": "Z.eqb", "Real": "reqb"}
_TYPES = {"Bool": "bool", "Int": "Z", "Real": "real"}
_ANY_VALUE = {"Bool": "true", "Int": "0", "Real": "of_Z 0"}
# By the sort of the last argument.
_OPERATORS = {
    "Bool": {"not": "negb", "and": "andb", "or": "orb", "=>": "implb"},
    "Int": {
        "+": "Z.add",
        "-": "Z.sub",
        "*": "Z.mul",
        "<": "Z.ltb",
        "<=": "Z.leb",
        "to_real": "of_Z",
    },
    "Real": {"+": "radd", "-": "rsub", "*": "rmul", "<": "rltb", "<=": "rleb", "to_int": "rfloor"},
}


def parts_of_definition(symbol: Symbol) -> tuple[Sequence[Term], Term, Recursion | None]:
    given = DEFINITIONS[symbol].given
    parts = given["parameters"], given["body"], given["recursion"]
    return cast(tuple[Sequence[Term], Term, Recursion | None], parts)


@cache
def symbols_under(head: Term | Symbol) -> frozenset[Symbol]:
    """The symbols of a term, or a symbol itself, with all that their definitions use."""
    if isinstance(head, Term):
        own = [head.head] if isinstance(head.head, Symbol) else []
        return frozenset[Symbol]().union(*map(symbols_under, [*own, *head.args]))
    if head not in DEFINITIONS:
        return frozenset([head])
    _, body, recursion = parts_of_definition(head)
    return symbols_under(body).union([head], symbols_under(recursion.step) if recursion else ())


def undefined(*heads: Term | Symbol) -> list[Symbol]:
    symbols = frozenset[Symbol]().union(*map(symbols_under, heads))
    return sorted(
        (s for s in symbols if s not in DEFINITIONS and s not in PRIMITIVES),
        key=lambda each: each.name,
    )


def name_of(unknown: Unknown) -> str:
    """The kernel's names have no primes, so these clash neither with each other nor with Coq's."""
    if isinstance(unknown, Symbol):
        return re.sub("-|$", "'", unknown.name)
    return f"{unknown.head}'{LETTERS[unknown.sort.result]}{unknown.sort.arity or ''}"


def argument_sorts(unknown: Unknown) -> Sequence[Sort]:
    return unknown.parameters if isinstance(unknown, Symbol) else [Sort("Int")] * unknown.sort.arity


def type_of(unknown: Unknown) -> str:
    takes = (f"({'Z -> ' * sort.arity}{_TYPES[sort.result]})" for sort in argument_sorts(unknown))
    return " -> ".join([*takes, _TYPES[unknown.sort.result]]).replace("(Z)", "Z")


def binders(unknowns: Iterable[Unknown]) -> str:
    return "".join(f" ({name_of(each)} : {type_of(each)})" for each in unknowns)


def applied(head: str, arguments: Iterable[str]) -> str:
    text = " ".join([head, *arguments])
    return text if text == head else f"({text})"


def function(parameters: Sequence[Unknown], body: str) -> str:
    return f"(fun{binders(parameters)} => {body})" if parameters else body


def any_value(unknown: Unknown) -> str:
    ignored = "fun _ => " * len(argument_sorts(unknown))
    value = ignored + _ANY_VALUE[unknown.sort.result]
    return f"let {name_of(unknown)} : {type_of(unknown)} := {value} in"


def number_text(value: int | Fraction) -> str:
    top = f"({value.numerator})" if value < 0 else str(value.numerator)
    return top if isinstance(value, int) else f"(of_Q (Qmake {top} {value.denominator}))"


def _closed_parts(function: Term) -> list[Term]:
    """The largest closed subterms of a function, apart from constants."""
    found: dict[Term, None] = {}

    @cache
    def visit(term: Term) -> None:
        if not term.dangling:
            if term.args or term.kind == "variable":
                found[named_function(term)] = None
        else:
            for arg in term.args:
                visit(arg)

    visit(function.args[0])
    return list(found)


class GeneratedForm:
    """Writes terms, and gathers the `definitions` that they need, each after those it uses."""

    def __init__(self) -> None:
        self.definitions: list[str] = []
        self._texts: dict[Term, str] = {}
        self._heads: dict[Term | Symbol, str] = {}

    def text(self, term: Term) -> str:
        if term not in self._texts:
            self._texts[term] = self._written(named_function(term))
        return self._texts[term]

    def _written(self, term: Term) -> str:
        head = term.head
        if term.kind == "variable":
            return name_of(term)
        if isinstance(head, int | Fraction):
            return number_text(head)
        if term.kind == "lambda":
            parts = _closed_parts(term)
            holes = {part: variable(f"h{k}", part.sort) for k, part in enumerate(parts)}
            pattern = self._pattern(replaced(term, holes), list(holes.values()))
            return applied(pattern, map(self.text, parts))
        args = [self.text(arg) for arg in term.args]
        if term.kind == "apply":
            return applied(args[0], args[1:])
        if isinstance(head, Symbol):
            return applied(self.symbol(head), args)
        if head == "true":
            return head
        sort = term.args[-1].sort.result
        operators = {**_OPERATORS[sort], "=": EQUALS[sort], "ite": f"pick {_TYPES[sort]}"}
        return applied(operators[head], args)

    def _pattern(self, pattern: Term, holes: Sequence[Term]) -> str:
        if pattern not in self._heads:
            bound, opaque = indices(pattern.sort.arity), undefined(pattern)
            body = self.text(pattern(*bound))
            name = f"function{len(self.definitions)}"
            # Coq then compares two spellings of a term by unfolding these, and nothing else.
            self.definitions.append(
                f"Definition {name}{binders([*opaque, *holes, *bound])} := {body}.\n"
                f"Global Strategy -1 [{name}]."
            )
            self._heads[pattern] = " ".join([name, *map(name_of, opaque)])
        return self._heads[pattern]

    def symbol(self, symbol: Symbol) -> str:
        if symbol not in DEFINITIONS:
            return PRIMITIVES.get(symbol) or name_of(symbol)
        if symbol not in self._heads:
            parameters, body, recursion = parts_of_definition(symbol)
            value, opaque = self.text(body), undefined(symbol)
            if recursion:
                size = name_of(parameters[-1])
                base = function(recursion.varying, value)
                if parameters[-1] in body.variables:
                    base = f"({function(parameters[-1:], base)} (Z.min {size} 0))"
                step = self.step(parameters[-1], recursion)
                value = applied("recur", [base, step, size, *map(name_of, recursion.varying)])
            name = name_of(symbol)
            self.definitions.append(
                f"Definition {name}{binders([*opaque, *parameters])} := {value}."
            )
            self._heads[symbol] = " ".join([name, *map(name_of, opaque)])
        return self._heads[symbol]

    def step(self, size: Term, recursion: Recursion) -> str:
        return function([size, recursion.previous, *recursion.varying], self.text(recursion.step))
