"""Equal arguments give equal values, also where the arguments stand inside a function."""

from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

from highway_verify.kernel.terms import Term
from highway_verify.theories.replacing import rebuilt

Pair: TypeAlias = tuple[Term, Term]
_shapes: dict[object, int] = {}


def _is_argument(term: Term) -> bool:
    return not term.dangling and not term.sort.arity


@cache
def shape(term: Term) -> int:
    """Two terms have the same shape if only their closed arguments differ."""
    parts = (arg.sort if _is_argument(arg) else shape(arg) for arg in term.args)
    return _shapes.setdefault((term.kind, term.head, term.sort, *parts), len(_shapes))


@cache
def differences(one: Term, other: Term) -> tuple[Pair, ...]:
    """The arguments in which two terms of one shape differ."""
    pairs: dict[Pair, None] = {}
    for pair in zip(one.args, other.args, strict=True):
        if pair[0] is not pair[1]:
            pairs |= dict.fromkeys([pair] if _is_argument(pair[0]) else differences(*pair))
    return tuple(pairs)


def with_arguments(one: Term, other: Term, arguments: Sequence[Term]) -> Term:
    """Their common shape, with these in the places where they differ."""
    chosen = dict(zip(differences(one, other), arguments, strict=True))

    @cache
    def visit(left: Term, right: Term) -> Term:
        if left is right or (left, right) in chosen:
            return chosen.get((left, right), left)
        return rebuilt(left, [visit(*pair) for pair in zip(left.args, right.args, strict=True)])

    return visit(one, other)
