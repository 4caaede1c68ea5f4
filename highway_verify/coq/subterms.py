"""Taking kernel terms apart and putting them together again, under binders too."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from highway_verify.kernel.terms import INT, Symbol, Term, abstract, apply, operate, variable


def is_builtin(term: Term, *heads: str) -> bool:
    return term.kind == "builtin" and term.head in heads


def indices(count: int, prefix: str = "i") -> list[Term]:
    return [variable(f"{prefix}{k}", INT) for k in range(count)]


def in_order(variables: Iterable[Term]) -> list[Term]:
    return sorted(variables, key=lambda v: (str(v.head), v.sort))


def rebuilt(term: Term, args: Sequence[Term]) -> Term:
    if term.kind == "lambda":
        # The body already has its bound indices, so these parameters must bind nothing.
        return abstract(indices(term.sort.arity, "never_mentioned"), args[0])
    if term.kind == "apply":
        return apply(args[0], args[1:])
    return operate(term.head if isinstance(term.head, Symbol) else str(term.head), *args)


def replaced(term: Term, closed: Mapping[Term, Term]) -> Term:
    """The term with closed subterms replaced, outermost first."""

    @cache
    def visit(part: Term) -> Term:
        if part in closed or not part.args:
            return closed.get(part, part)
        return rebuilt(part, [visit(arg) for arg in part.args])

    return visit(term)


def named_function(function: Term) -> Term:
    """The variable f, if the function is `lambda i: f(i)`, and else the function."""
    if function.kind != "lambda" or (body := function.args[0]).kind != "apply":
        return function
    passed = [arg.head if arg.kind == "bound" else None for arg in body.args[:0:-1]]
    return body.args[0] if passed == list(range(function.sort.arity)) else function
