"""The exact value of a kernel term, so that what a step means can be run beside the real code."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from math import floor
from types import CodeType
from typing import Any, NamedTuple, TypeAlias, cast

from highway_verify.kernel.notation import inverse
from highway_verify.kernel.rules import DEFINITIONS, Recursion
from highway_verify.kernel.terms import REAL, Symbol, Term
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import exact
from highway_verify.theories.every import Every
from highway_verify.theories.foundations import DRAW, LN
from highway_verify.theories.sums import FirstBest, Max, Sum
from highway_verify.theories.syntax import subterms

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


# Python's loops stand in for four recursions, and are faster. Tests compare the two.
NATIVE: dict[Symbol, Callable[..., Any]] = {
    Sum.symbol: lambda f, size: sum(map(f, range(size))),
    Max.symbol: lambda f, size: max(map(f, range(max(size, 1)))),
    FirstBest.symbol: lambda f, size: max(range(max(size, 1)), key=f),
    Every.symbol: lambda holds, size: all(map(holds, range(size))),
    DRAW: lambda q, point, position: point // q**position % q if position >= 0 else 0,
    LN: _ln,
    inverse(): lambda value: 1 / Fraction(value) if value else 0,
}


def evaluate(term: Term, values: Values) -> Any:
    return Evaluator(values)(term)


class Evaluator:
    """Evaluates terms under the same values. A value for a symbol replaces its definition."""

    def __init__(self, values: Values) -> None:
        self.values = values
        self._functions: dict[Symbol, Callable[..., Any]] = {}
        self._terms: dict[tuple[object, ...], Callable[..., Any]] = {}

    def __call__(self, term: Term) -> Any:
        variables = _variables(term)
        symbols = _compiled(term, variables, True).symbols.values()
        if (key := (term, *map(self.values.get, symbols))) not in self._terms:
            self._terms[key] = self._load(term, variables, share=True)
        value = self._terms[key](*map(self._given, variables))
        return Fraction(value) if term.sort == REAL and type(value) is int else value

    def _given(self, name: Term | Symbol) -> Any:
        if name not in self.values:
            raise InputError(f"{name.name if isinstance(name, Symbol) else name.head} has no value")
        return self.values[name]

    def _function(self, symbol: Symbol) -> Callable[..., Any]:
        if symbol in self.values or (symbol not in NATIVE and symbol not in DEFINITIONS):
            return cast(Callable[..., Any], self._given(symbol))
        if symbol not in NATIVE and symbol not in self._functions:
            # A definition may call itself, so it has an entry while it is being loaded.
            self._functions[symbol] = lambda *args: self._functions[symbol](*args)
            self._functions[symbol] = self.by_definition(symbol)
        return NATIVE.get(symbol) or self._functions[symbol]

    def by_definition(self, symbol: Symbol) -> Callable[..., Any]:
        """A defined symbol as a Python function that follows its equation."""
        equation = DEFINITIONS[symbol]
        parameters = tuple(cast(Sequence[Term], equation.given["parameters"]))
        recursion = equation.given["recursion"]
        if isinstance(recursion, Recursion) and not recursion.varying:
            base = self._load(cast(Term, equation.given["body"]), parameters)
            step = self._load(recursion.step, (*parameters, recursion.previous))
            return cache(partial(_counting_up, base, step))
        function = self._load(equation.statement.args[1], parameters)
        return cache(function) if recursion or _has_loop(equation.statement) else function

    def _load(self, term: Term, parameters: tuple[Term, ...], share: bool = False) -> Any:
        code, constants, symbols = _compiled(term, parameters, share)
        scope = constants | {name: self._function(symbol) for name, symbol in symbols.items()}
        exec(code, scope)
        return scope["result"]


def _counting_up(base: Callable[..., Any], step: Callable[..., Any], *args: Any) -> Any:
    *others, last = args
    value = base(*others, min(last, 0))
    for count in range(1, last + 1):
        value = step(*others, count, value)
    return value


class _Table(dict[Any, Any]):
    """The values of a function of one argument so far. It is far quicker to make than a `cache`."""

    __slots__ = ("function",)

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function

    def __missing__(self, argument: Any) -> Any:
        value = self[argument] = self.function(argument)
        return value


class _Compiled(NamedTuple):
    code: CodeType
    constants: dict[str, Any]
    symbols: dict[str, Symbol]


@cache
def _has_loop(term: Term) -> bool:
    """Only then is a value dearer to work out again than to look up."""
    return any(part.head in NATIVE and part.args[0].kind == "lambda" for part in subterms(term))


@cache
def _variables(term: Term) -> tuple[Term, ...]:
    return tuple(sorted(term.variables, key=lambda variable: str(variable.head)))


@cache
def _compiled(term: Term, parameters: tuple[Term, ...], share: bool) -> _Compiled:
    """Python code that defines `result`, the term as a function of the parameters.

    A function that is passed to a definition is made once for each value of what it mentions, so
    that calls with it can be remembered. With `share`, so is every closed subterm.
    """
    constants: dict[str, Any] = {"floor": floor, "cache": cache, "Table": _Table}
    symbols: dict[Symbol, str] = {}
    lifted: dict[str, str] = {}

    def constant(value: object) -> str:
        constants[name := f"c{len(constants)}"] = value
        return name

    def once(text: str, depth: int) -> str:
        names = sorted(set(re.findall(r"\b[vb]\d+\b", text)))
        free = [name for name in names if name[0] == "v" or int(name[1:]) < depth]
        made = lifted.setdefault(remembering(free, text), f"h{len(lifted)}")
        return f"{made}({', '.join(free)})"

    def remembering(names: list[str], text: str) -> str:
        function = f"lambda {', '.join(names)}: {text}"
        return f"Table({function}).__getitem__" if len(names) == 1 else f"cache({function})"

    @cache
    def source(part: Term, depth: int, passed: bool = False) -> str:
        if depth and not part.dangling:
            return source(part, 0, passed)
        if part.kind == "number":
            return constant(exact(part.head))  # Whole reals as ints, which add far faster.
        if part.kind == "variable":
            return f"v{next(k for k, p in enumerate(parameters) if p is part)}"
        if part.kind == "bound":
            return f"b{depth - part.dangling}"
        if part.kind == "lambda":
            names = [f"b{depth + k}" for k in range(part.sort.arity)]
            body = source(part.args[0], depth + part.sort.arity)
            if plain := re.fullmatch(rf"(v\d+)\({', '.join(names)}\)", body):
                return plain[1]
            if passed:
                return once(remembering(names, body), depth)
            return f"(lambda {', '.join(names)}: {body})"
        args = [source(arg, depth, part.head not in NATIVE) for arg in part.args]
        if part.kind == "apply":
            return f"{args[0]}({', '.join(args[1:])})"
        if isinstance(part.head, Symbol):
            text = f"{symbols.setdefault(part.head, f's{len(symbols)}')}({', '.join(args)})"
        else:
            text = _TEMPLATES[str(part.head)].format(*args)
        return once(text, 0) if share and not part.dangling else text

    body = source(term, 0, True)
    lines = [f"{name} = {text}" for text, name in lifted.items()]
    lines.append(f"result = lambda {', '.join(f'v{k}' for k in range(len(parameters)))}: {body}")
    # The text holds only the templates above and numbered names, never a name from a user.
    code = compile("\n".join(lines), "<term>", "exec")
    return _Compiled(code, constants, {name: symbol for symbol, name in symbols.items()})
