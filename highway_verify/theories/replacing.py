"""Putting a term together again from changed parts, under binders too."""

from collections.abc import Mapping, Sequence
from functools import cache

from highway_verify.kernel.terms import INT, Symbol, Term, abstract, apply, operate, variable


def rebuilt(term: Term, args: Sequence[Term]) -> Term:
    if term.kind == "lambda":
        # The body already has its bound indices, so these parameters must bind nothing.
        return abstract([variable("never_mentioned", INT)] * term.sort.arity, args[0])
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
