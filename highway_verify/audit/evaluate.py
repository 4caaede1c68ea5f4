"""The exact value of a kernel term, so that a proof's model can be run beside the real code."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from math import floor
from typing import Any, TypeAlias, cast

from highway_verify.kernel.notation import inverse
from highway_verify.kernel.rules import DEFINITIONS
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.errors import InputError
from highway_verify.theories.every import Every
from highway_verify.theories.foundations import DRAW, LN
from highway_verify.theories.sums import Max, Sum

# A number, a bool or a Python function, for each variable and each undefined symbol.
Values: TypeAlias = Mapping[Term | Symbol, Any]

_TEMPLATES = {
    "true": "True",
    "not": "(not {})",
    "=>": "(not {} or {})",
    "=": "({} == {})",
    "ite": "({1} if {0} else {2})",
    "to_real": "{}",
    "to_int": "floor({})",
    **{op: f"({{}} {op} {{}})" for op in ("and", "or", "+", "-", "*", "<", "<=")},
}


def _ln(value: Fraction) -> int:
    if value != 1:
        raise InputError(f"ln({value}) has no exact value: use an instance with r = 1")
    return 0


# Loops stand in for three recursions that would run too deep. Tests compare the two.
NATIVE: dict[Symbol, Callable[..., Any]] = {
    Sum.symbol: lambda f, size: sum(map(f, range(size))),
    Max.symbol: lambda f, size: max(map(f, range(max(size, 1)))),
    Every.symbol: lambda holds, size: all(map(holds, range(size))),
    DRAW: lambda q, point, position: point // q**position % q if position >= 0 else 0,
    LN: _ln,
    inverse(): lambda value: 1 / Fraction(value) if value else 0,
}


def evaluate(term: Term, values: Values, known: dict[Term, Any] | None = None) -> Any:
    """`known` keeps the values of closed subterms from one call to the next."""
    known = {} if known is None else known
    if term not in known:
        if term.kind == "variable":
            known[term] = _given(term, values)
        else:
            function, inputs = _compiled(term, hoist=True)
            value = function(*(_input(part, values, known) for part in inputs))
            known[term] = cache(value) if term.kind == "lambda" else value
    return known[term]


def _input(part: Term | Symbol, values: Values, known: dict[Term, Any]) -> Any:
    return _given(part, values) if isinstance(part, Symbol) else evaluate(part, values, known)


def _given(name: Term | Symbol, values: Values) -> Any:
    if name not in values:
        raise InputError(f"{name.name if isinstance(name, Symbol) else name.head} has no value")
    return values[name]


@cache
def by_definition(symbol: Symbol) -> Callable[..., Any]:
    """A defined symbol as a Python function that follows its equation."""
    equation = DEFINITIONS[symbol]
    parameters = cast(Sequence[Term], equation.given["parameters"])
    compiled = _compiled(equation.statement.args[1], hoist=False, parameters=tuple(parameters))
    function, inputs = compiled
    for missing in inputs[len(parameters) :]:
        _given(missing, {})
    first_order = not any(parameter.sort.arity for parameter in parameters)
    return lru_cache(2**14)(function) if first_order and equation.given["recursion"] else function


def _is_larger(condition: Term, then: Term, otherwise: Term) -> bool:
    """Such a term names each operand twice, so nesting it would double the work each time."""
    return condition.head == "<=" and condition.args[0] is otherwise and condition.args[1] is then


@cache
def _compiled(
    term: Term, hoist: bool, parameters: tuple[Term, ...] = ()
) -> tuple[Callable[..., Any], list[Term | Symbol]]:
    """Python code for the term, as a function of its variables or its closed subterms."""
    inputs: dict[Term | Symbol, str] = {p: f"i{k}" for k, p in enumerate(parameters)}
    constants: dict[str, Any] = {"floor": floor}

    def constant(value: object) -> str:
        constants[name := f"c{len(constants)}"] = value
        return name

    def source(part: Term, depth: int) -> str:
        closed = hoist and part is not term and not part.dangling
        if part.kind == "number":
            return constant(part.head)
        if part.kind == "variable" or closed:
            return inputs.setdefault(part, f"i{len(inputs)}")
        if part.kind == "bound":
            return f"b{depth - part.dangling}"
        if part.kind == "lambda":
            names = ", ".join(f"b{depth + k}" for k in range(part.sort.arity))
            return f"(lambda {names}: {source(part.args[0], depth + part.sort.arity)})"
        if part.head == "ite" and _is_larger(*part.args):
            return f"max({source(part.args[1], depth)}, {source(part.args[2], depth)})"
        args = [source(arg, depth) for arg in part.args]
        if part.kind == "apply":
            return f"{args[0]}({', '.join(args[1:])})"
        if not isinstance(symbol := part.head, Symbol):
            return _TEMPLATES[str(symbol)].format(*args)
        if symbol in NATIVE:
            callee = constant(NATIVE[symbol])
        elif symbol in DEFINITIONS:
            callee = f"{constant(by_definition)}({constant(symbol)})"
        else:
            callee = inputs.setdefault(symbol, f"i{len(inputs)}")
        return f"{callee}({', '.join(args)})"

    body = source(term, 0)
    # The text holds only the templates above and numbered names, never a name from a user.
    return eval(f"lambda {', '.join(inputs.values())}: {body}", constants), list(inputs)
