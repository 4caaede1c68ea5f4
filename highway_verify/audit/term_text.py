"""Kernel terms as the S-expressions of the evidence format."""

from collections.abc import Callable
from fractions import Fraction

from highway_verify.kernel.terms import Sort, Symbol, Term


def sort_text(sort: Sort) -> str:
    return f"{sort.result}^{sort.arity}" if sort.arity else sort.result


class TermTable:
    """Writes closed functions and sums once each, and `$number` wherever they recur."""

    def __init__(self) -> None:
        self.entries: list[str] = []
        self._names: dict[Term, str] = {}

    def text(self, term: Term, depth: int = 0) -> str:
        if term.dangling or all(part.kind != "lambda" for part in (term, *term.args)):
            return _spelled(term, depth, self.text)
        if term not in self._names:
            self.entries.append(_spelled(term, 0, self.text))
            self._names[term] = f"${len(self.entries) - 1}"
        return self._names[term]


def term_text(term: Term, depth: int = 0) -> str:
    """The term in full. A bound variable is named by how many are bound outside it."""
    return _spelled(term, depth, term_text)


def _spelled(term: Term, depth: int, inner: Callable[[Term, int], str]) -> str:
    if isinstance(term.head, Fraction):
        return f"{term.head.numerator}/{term.head.denominator}"
    if term.kind == "number":
        return str(term.head)
    if term.kind == "variable":
        return f"{term.head}:{sort_text(term.sort)}"
    if term.kind == "bound":
        return f"%{depth - term.dangling}"
    if term.kind == "lambda":
        names = " ".join(f"%{depth + k}" for k in range(term.sort.arity))
        return f"(lambda ({names}) {inner(term.args[0], depth + term.sort.arity)})"
    head = [term.head.name if isinstance(term.head, Symbol) else str(term.head)]
    parts = [inner(arg, depth) for arg in term.args]
    return f"({' '.join(parts if term.kind == 'apply' else head + parts)})"
