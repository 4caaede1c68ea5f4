"""Terms in infix notation, with every argument written out."""

from collections.abc import Iterator
from itertools import islice

from .errors import Unreadable
from .terms import Node

# How tightly each operator binds.
_LEVELS = {"=>": 1, "or": 2, "and": 3, "=": 4, "<": 4, "<=": 4, "+": 5, "-": 5, "*": 6}
_MAX_PIECES = 1_000_000


def written(term: Node) -> str:
    pieces = list(islice(_pieces(term, 0, 0), _MAX_PIECES + 1))
    if len(pieces) > _MAX_PIECES:
        raise Unreadable("a statement is too long to print")
    return "".join(pieces)


def _pieces(term: Node, depth: int, least: int) -> Iterator[str]:
    """A bound variable is named by how many are bound outside it."""
    if term.kind == "bound":
        yield f"_{depth - 1 - int(term.head)}"
    elif term.kind == "lambda":
        yield from _function(term, depth)
    elif term.kind == "builtin" and term.head == "to_real":
        yield from _pieces(term.args[0], depth, least)
    elif term.kind == "builtin" and term.head in _LEVELS:
        level = _LEVELS[term.head]
        yield "(" * (level < least)
        yield from _pieces(term.args[0], depth, level + (level in (1, 4)))
        yield " implies " if term.head == "=>" else f" {term.head} "
        yield from _pieces(term.args[1], depth, level + 1)
        yield ")" * (level < least)
    else:
        head, *args = term.args if term.kind == "apply" else (term, *term.args)
        yield head.head
        for position, arg in enumerate(args):
            yield ", " if position else "("
            yield from _pieces(arg, depth, 0)
        yield ")" * bool(args)


def _function(term: Node, depth: int) -> Iterator[str]:
    body, arity = term.args[0], term.arity
    passed_on = [("bound", str(k)) for k in reversed(range(arity))]
    if body.kind == "apply" and [(arg.kind, arg.head) for arg in body.args[1:]] == passed_on:
        yield body.args[0].head
    else:
        yield f"({', '.join(f'_{depth + k}' for k in range(arity))} -> "
        yield from _pieces(body, depth + arity, 0)
        yield ")"
