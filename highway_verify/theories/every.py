"""`Every(holds, size)`: a predicate holds at 0, ..., size - 1. It stands in for a quantifier."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import INT, Term
from highway_verify.theories.parts import size_of, summand_of
from highway_verify.theories.proving import Facts, induct, prove
from highway_verify.theories.syntax import (
    Bool,
    Definition,
    If,
    Implies,
    Int,
    below,
    conjuncts,
    fresh_index,
    recursive,
)

# Given an index and all that may be assumed of it, the facts that settle that one case.
Pointwise: TypeAlias = Callable[[Term, Term], Facts]

holds, size, index = Bool("holds", 1), Int("size"), Int("index")

Every = recursive("every", [holds, size], True, lambda earlier: earlier & holds(size - 1))
_last_failure = recursive(
    "last_failure", [holds, size], 0, lambda earlier: If(holds(size - 1), earlier, size - 1)
)


@cache
def _every_covers() -> Theorem:
    statement = Implies(Every(holds, size) & below(index, size), holds(index))
    return prove("every covers each index", statement, [_by_size("covering", statement)])


@cache
def _every_or_failure() -> Theorem:
    failure = _last_failure(holds, size)
    statement = Every(holds, size) | (below(failure, size) & ~holds(failure))
    by = [_by_size("failing", statement)]
    return prove("every holds or has a failure", statement, by, unfold=[Every])


def _by_size(name: str, statement: Term) -> Theorem:
    return induct(name, statement, on=size, unfold=[Every, _last_failure])


def specialised(given: Term, at: Term) -> list[Theorem]:
    """Each `Every` among the conjuncts of `given`, applied to one index."""
    return [
        _every_covers().at(holds=summand_of(part), size=size_of(part), index=at)
        for part in conjuncts(given)
        if part.head is Every.symbol
    ]


def every_in(conjunction: Term) -> Term:
    """The last `Every` among its conjuncts."""
    for part in reversed(conjuncts(conjunction)):
        if part.head is Every.symbol:
            return part
    raise Malformed(f"{conjunction} says nothing of every index")


def for_each(
    name: str,
    given: Term,
    every: Term,
    by: Pointwise | Facts = (),
    unfold: Sequence[Definition] = (),
    each: Term | None = None,
) -> list[Theorem]:
    """Facts from which `given` implies this `Every`, by proving it of an arbitrary index.

    `each` is the variable that stands for the index in the facts `by`.
    """
    predicate, count = every.args
    arbitrary = fresh_index(given, every) if each is None else each
    if arbitrary.kind != "variable" or arbitrary.sort != INT:
        raise Malformed(f"{name}: `each` must be an integer variable")
    if arbitrary in given.variables | every.variables:
        raise Malformed(f"{name}: {arbitrary} is in use here, so it cannot stand for each index")
    here = given & below(arbitrary, count)
    facts = [specialised(given, arbitrary), by(arbitrary, here) if callable(by) else by]
    case = prove(f"{name}, at one index", Implies(here, predicate(arbitrary)), facts, unfold)
    return [
        instantiate(case, {arbitrary: _last_failure(predicate, count)}),
        _every_or_failure().at(holds=predicate, size=count),
    ]
