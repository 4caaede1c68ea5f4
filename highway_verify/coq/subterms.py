"""Small questions about kernel terms."""

from collections.abc import Iterable

from highway_verify.kernel.terms import INT, Term, variable


def is_builtin(term: Term, *heads: str) -> bool:
    return term.kind == "builtin" and term.head in heads


def indices(count: int) -> list[Term]:
    return [variable(f"i{k}", INT) for k in range(count)]


def in_order(variables: Iterable[Term]) -> list[Term]:
    return sorted(variables, key=lambda v: (str(v.head), v.sort))


def named_function(function: Term) -> Term:
    """The variable f, if the function is `lambda i: f(i)`, and else the function."""
    if function.kind != "lambda" or (body := function.args[0]).kind != "apply":
        return function
    passed = [arg.head if arg.kind == "bound" else None for arg in body.args[:0:-1]]
    return body.args[0] if passed == list(range(function.sort.arity)) else function
