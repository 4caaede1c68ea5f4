"""Python's numbers and functions as a way to write terms. Nothing here is trusted."""

from collections.abc import Callable
from itertools import count
from typing import TypeAlias

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.operators import Value as Value
from highway_verify.kernel.terms import INT, Sort, Symbol, Term, abstract, lifted, operate, variable
from highway_verify.kernel.terms import alike as alike
from highway_verify.kernel.terms import inverse as inverse

Argument: TypeAlias = "Value | Callable[..., Value]"
_placeholders = count()


def as_term(value: Argument, sort: Sort | None = None) -> Term:
    """Read a Python number or function as a term, widening Int to Real where `sort` asks."""
    if sort and sort.arity and callable(value):
        parameters = [variable(f"placeholder{next(_placeholders)}", INT) for _ in range(sort.arity)]
        return abstract(parameters, lifted(value(*parameters), Sort(sort.result)))
    return lifted(value, sort)


def call(symbol: Symbol, *arguments: Argument) -> Term:
    if len(arguments) != len(symbol.parameters):
        raise Malformed(f"{symbol.name} takes {len(symbol.parameters)} arguments")
    return operate(symbol, *map(as_term, arguments, symbol.parameters))
