"""What a step may use without a premise: the meaning of `ite` and `to_int`, and congruence."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cache, reduce
from typing import NamedTuple

from highway_verify.coq.subterms import is_builtin
from highway_verify.kernel.terms import BOOL, Term
from highway_verify.theories.syntax import If, Implies, real

from .congruence import differences, shape
from .linear import Linearised
from .polynomials import Polynomials, is_comparison


class Fact(NamedTuple):
    """What holds of an `ite` or a `to_int`, or of two terms of the same shape."""

    subject: Term
    other: Term | None = None

    @property
    def statement(self) -> Term:
        return _statement(*self)


@cache
def _statement(term: Term, other: Term | None) -> Term:
    if other is not None:
        equal = (left == right for left, right in differences(term, other))
        return reduce(lambda rest, each: Implies(each, rest), equal, term == other)
    if is_builtin(term, "ite"):
        return If(term.args[0], term == term.args[1], term == term.args[2])
    return (real(term) <= term.args[0]) & (term.args[0] < real(term + 1))


@cache
def _opaque_parts(term: Term) -> tuple[Term, ...]:
    if is_comparison(term) or is_builtin(term, "+", "-", "*", "to_real"):
        return tuple(dict.fromkeys(part for arg in term.args for part in _opaque_parts(arg)))
    is_connective = term.kind == "builtin" and term.sort == BOOL
    return (term,) if term.args and not is_connective else ()


class Point:
    """A truth value for some formulas, and a number for each monomial, that may break a fact."""

    def __init__(
        self, truths: Mapping[Term, bool], polynomials: Polynomials, linear: Linearised
    ) -> None:
        self._truths, self._polynomials = truths, polynomials
        self._value = cache(lambda term: linear.value(polynomials.of(term)))
        self._reached = dict.fromkeys(part for each in truths for part in _opaque_parts(each))
        self._pairs = list(self._alike())

    def _alike(self) -> Iterator[tuple[Term, Term]]:
        """Terms of one shape. The arguments in which they differ are reached too."""
        by_shape: defaultdict[int, list[Term]] = defaultdict(list)
        waiting = list(self._reached)
        for term in (each for each in waiting if each.kind != "builtin"):
            for other in by_shape[shape(term)]:
                numbers = [pair for pair in differences(other, term) if pair[0].sort != BOOL]
                if any(self._polynomials.always_differ(*pair) for pair in numbers):
                    continue
                yield other, term
                for part in (p for pair in numbers for side in pair for p in _opaque_parts(side)):
                    if part not in self._reached:
                        self._reached[part] = None
                        waiting.append(part)
            by_shape[shape(term)].append(term)

    def choices(self) -> list[Fact]:
        return [Fact(term) for term in self._reached if term.kind == "builtin"]

    def congruences(self) -> list[Fact]:
        return [Fact(*pair) for pair in self._pairs]

    def broken_congruences(self, factors: Collection[Term]) -> list[Fact]:
        """Two `factors` of products may have one value here, while their products do not."""
        return [
            Fact(*pair)
            for pair in self._pairs
            if self._differ(*pair) or pair[0] in factors or pair[1] in factors
            if not any(self._differ(*each) for each in differences(*pair))
        ]

    def _differ(self, one: Term, other: Term) -> bool:
        if one.sort != BOOL:
            return self._value(one) != self._value(other)
        return {self._truths.get(one), self._truths.get(other)} == {True, False}
