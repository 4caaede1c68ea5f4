"""Shortens a term for reading, by calling a definition wherever its body stands written out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from highway_verify.kernel.terms import Term, abstract, operate, substitute
from highway_verify.theories.replacing import rebuilt, replaced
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
        values = _Guess(body, term, self.fixed).values
        if not values.keys() >= set(parameters) or substitute(body, values) is not term:
            return None
        return operate(self.definition.symbol, *(values[each] for each in parameters))


class _Guess:
    """Each variable takes the first term that stands in its place, whether or not the rest fits."""

    def __init__(self, pattern: Term, term: Term, fixed: Sequence[Term]) -> None:
        self.values = {each: each for each in fixed}
        self._taken = [pattern, term]
        self._calls: list[tuple[Term, Term]] = []
        self._match(pattern, term, [])
        # A function that is only applied to other terms is what is left when those are taken out.
        for call, found in self._calls:
            function, *arguments = call.args
            if function not in self.values:
                fresh = _fresh(len(arguments), self._taken)
                places = dict(
                    zip((substitute(a, self.values) for a in arguments), fresh, strict=True)
                )
                self.values[function] = abstract(fresh, replaced(found, places))

    def _match(self, pattern: Term, term: Term, bound: list[Term]) -> None:
        if pattern.sort != term.sort:
            return
        if pattern.kind == "variable":
            if pattern not in set(bound) and term.variables.isdisjoint(bound):
                self.values.setdefault(pattern, term)
        elif pattern.kind == "lambda" == term.kind:
            fresh = _fresh(pattern.sort.arity, [*self._taken, *bound])
            self._match(pattern(*fresh), term(*fresh), bound + fresh)
        elif pattern.kind == "apply" and set(pattern.args[1:]) <= set(bound):
            self._match(pattern.args[0], abstract(pattern.args[1:], term), bound)
        elif pattern.kind == "apply" and pattern.args[0] not in self.values:
            self._calls += [] if bound else [(pattern, term)]
        elif (pattern.kind, pattern.head) == (term.kind, term.head):
            for parts in zip(pattern.args, term.args, strict=False):
                self._match(*parts, bound)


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
        return rebuilt(part, list(map(visit, part.args)))

    return visit(term)
