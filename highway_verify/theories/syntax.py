"""The words in which statements are written."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from typing import TypeAlias, cast

from highway_verify.kernel.notation import Argument, Value, alike, as_term, call
from highway_verify.kernel.rules import Recursion, Theorem, define
from highway_verify.kernel.terms import BOOL, INT, REAL, Sort, Symbol, Term, operate, variable

Family: TypeAlias = Callable[[Term], Term]


def Int(name: str, arity: int = 0) -> Term:
    """An integer variable, or with an arity a function of that many integers."""
    return variable(name, Sort("Int", arity))


def Real(name: str, arity: int = 0) -> Term:
    """A real variable, or with an arity a function of that many integers."""
    return variable(name, Sort("Real", arity))


def Bool(name: str, arity: int = 0) -> Term:
    """A Boolean variable, or with an arity a predicate of that many integers."""
    return variable(name, Sort("Bool", arity))


def And(*parts: Term) -> Term:
    return reduce(lambda left, right: left & right, parts) if parts else operate("true")


def Implies(hypothesis: Term, conclusion: Term) -> Term:
    return operate("=>", hypothesis, conclusion)


def If(condition: Term, then: Value, otherwise: Value) -> Term:
    return operate("ite", condition, *alike(then, otherwise))


def real(value: Value) -> Term:
    return as_term(value, REAL)


def floor(value: Term) -> Term:
    return operate("to_int", real(value))


def indicator(condition: Term) -> Term:
    return If(condition, real(1), real(0))


def larger(*values: Term) -> Term:
    return reduce(lambda best, value: If(best >= value, best, value), values)


def smaller(one: Term, other: Term) -> Term:
    return If(one <= other, one, other)


def between(low: Value, value: Term, high: Value) -> Term:
    return (value >= low) & (value <= high)


def below(index: Term, size: Value) -> Term:
    """The index is one of 0, ..., size - 1."""
    return (index >= 0) & (index < size)


def distinct(*values: Term) -> Term:
    return And(*(one != other for one, other in combinations(values, 2)))


@dataclass(frozen=True)
class Definition:
    """A defined symbol. Call it to write a term."""

    equation: Theorem

    @property
    def symbol(self) -> Symbol:
        return cast(Symbol, self.equation.statement.args[0].head)

    def __call__(self, *arguments: Argument) -> Term:
        return call(self.symbol, *arguments)


def defined(name: str, parameters: Sequence[Term], body: Term) -> Definition:
    return Definition(define(name, parameters, body))


def recursive(
    name: str,
    parameters: Sequence[Term],
    base: Value,
    step: Family,
    varying: Sequence[Term] = (),
) -> Definition:
    """`base` while the last parameter n is at most 0, then `step` of the value at n - 1."""
    start = as_term(base)
    previous = variable("previous", Sort(start.sort.result, len(varying)))
    recursion = Recursion(previous, as_term(step(previous), start.sort), tuple(varying))
    return Definition(define(name, parameters, start, recursion))


def subterms(*terms: Term) -> Iterator[Term]:
    """Each distinct subterm once, in a fixed order."""
    seen: set[Term] = set()
    stack = list(reversed(terms))
    while stack:
        if (term := stack.pop()) not in seen:
            seen.add(term)
            yield term
            stack.extend(reversed(term.args))


def conjuncts(term: Term) -> list[Term]:
    if term.sort == BOOL and term.head == "and" and term.kind == "builtin":
        return [part for arg in term.args for part in conjuncts(arg)]
    return [term]


def fresh_index(*terms: Term) -> Term:
    """An integer variable that none of the terms mentions."""
    taken = {v.head for term in terms for v in term.variables}
    names = (f"index{number}" for number in range(len(taken) + 1))
    return variable(next(name for name in names if name not in taken), INT)
