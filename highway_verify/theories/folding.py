"""Shortens a term for reading, by calling a definition wherever its body stands written out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from highway_verify.kernel.terms import Symbol, Term, abstract, apply, operate, substitute
from highway_verify.theories.syntax import Definition, fresh_index


@dataclass(frozen=True, eq=False)
class Pattern:
    """A definition without recursion. The parameters in `fixed` match only themselves."""

    definition: Definition
    fixed: Sequence[Term] = ()

    def call_for(self, term: Term) -> Term | None:
        """The call of the definition that unfolds to exactly this term, if there is one."""
        given = self.definition.equation.given
        body, parameters = cast(Term, given["body"]), cast(Sequence[Term], given["parameters"])
        if (body.head, body.sort) != (term.head, term.sort):
            return None
        values = {each: each for each in self.fixed}
        _guess(body, term, values, [], [body, term])
        if substitute(body, values) is not term:
            return None
        return operate(self.definition.symbol, *(values.get(p, p) for p in parameters))


def _guess(
    pattern: Term, term: Term, values: dict[Term, Term], bound: list[Term], taken: list[Term]
) -> None:
    """Each variable takes the first term that stands in its place, whether or not the rest fits."""
    if pattern.sort != term.sort:
        return
    if pattern.kind == "variable":
        if pattern not in bound and term.variables.isdisjoint(bound):
            values.setdefault(pattern, term)
    elif pattern.kind == "lambda" == term.kind:
        fresh = _fresh(pattern.sort.arity, [*taken, *bound])
        _guess(pattern(*fresh), term(*fresh), values, bound + fresh, taken)
    elif pattern.kind == "apply" and set(pattern.args[1:]) <= set(bound):
        _guess(pattern.args[0], abstract(pattern.args[1:], term), values, bound, taken)
    elif (pattern.kind, pattern.head) == (term.kind, term.head):
        for parts in zip(pattern.args, term.args, strict=False):
            _guess(*parts, values, bound, taken)


def _fresh(count: int, taken: Sequence[Term]) -> list[Term]:
    fresh: list[Term] = []
    for _ in range(count):
        fresh.append(fresh_index(*taken, *fresh))
    return fresh


def folded(term: Term, patterns: Sequence[Pattern]) -> Term:
    """Outer terms are folded before inner ones, and each by the first pattern that fits."""
    done: dict[Term, Term] = {}

    def visit(part: Term) -> Term:
        if part.args and part not in done:
            done[part] = shortened(part)
        return done.get(part, part)

    def shortened(part: Term) -> Term:
        if part.kind == "lambda":
            fresh = _fresh(part.sort.arity, [part])
            return abstract(fresh, visit(part(*fresh)))
        calls = (pattern.call_for(part) for pattern in patterns)
        part = next((call for call in calls if call is not None), part)
        args = list(map(visit, part.args))
        if part.kind == "apply":
            return apply(args[0], args[1:])
        return operate(part.head if isinstance(part.head, Symbol) else str(part.head), *args)

    return visit(term)
