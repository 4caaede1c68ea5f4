"""Writes terms as quantifier-free SMT-LIB 2.

A symbol applied to functions, such as a sum, becomes an uninterpreted function of the closed
terms inside it. That forgets facts and adds none, so `unsat` carries over to the terms.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from highway_verify.kernel.terms import Symbol, Term


def script(assertions: Iterable[Term]) -> str:
    writer = _Writer()
    asserted = [f"(assert {writer.write(term)})" for term in assertions]
    return "\n".join(["(set-logic QF_UFNIRA)", *writer.lines, *asserted, "(check-sat)", ""])


class _Writer:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.names: dict[object, str] = {}

    def write(self, term: Term) -> str:
        if type(term.head) is int or type(term.head) is Fraction:
            top, bottom = abs(term.head.numerator), term.head.denominator
            text = str(top) if type(term.head) is int else f"(/ {top}.0 {bottom}.0)"
            return f"(- {text})" if term.head < 0 else text
        if term.kind == "builtin":
            return _application(str(term.head), [self.write(arg) for arg in term.args])
        if term not in self.names:
            shape, holes = _shape_and_holes(term)
            arguments = [self.write(hole) for hole in holes]
            if shape not in self.names:
                named = term.args[0].head if term.kind == "apply" else term.head
                label = named.name if isinstance(named, Symbol) else named
                name = self.names[shape] = f"{label}.{len(self.lines)}"
                sorts = " ".join(hole.sort.result for hole in holes)
                self.lines.append(f"(declare-fun {name} ({sorts}) {term.sort.result})")
            text = _application(self.names[shape], arguments)
            self.names[term] = f"t!{len(self.lines)}" if holes else text
            if holes:
                self.lines.append(f"(define-fun {self.names[term]} () {term.sort.result} {text})")
        return self.names[term]


@cache
def _shape_and_holes(term: Term) -> tuple[tuple[object, ...], tuple[Term, ...]]:
    holes: list[Term] = []
    return _shape(term, holes, {}), tuple(holes)


def _shape(term: Term, holes: list[Term], functions: dict[Term, int]) -> tuple[object, ...]:
    """The term with its largest closed values moved to `holes`, and repeated functions numbered."""
    parts: list[object] = []
    for arg in term.args:
        if arg in functions:
            parts.append(functions[arg])
        elif arg.dangling or arg.sort.arity:
            parts.append(_shape(arg, holes, functions))
            if arg.kind == "lambda":
                functions[arg] = len(functions)
        else:
            holes.append(arg)
            parts.append(arg.sort)
    return (term.kind, term.head, term.sort, *parts)


def _application(head: str, arguments: list[str]) -> str:
    return f"({head} {' '.join(arguments)})" if arguments else head
