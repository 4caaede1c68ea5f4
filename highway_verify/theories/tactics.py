"""The usual moves on sums and expectations. Each only picks instances of proved laws."""

from collections.abc import Sequence

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.notation import Argument, as_term
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, abstract
from highway_verify.theories import expectation, sums
from highway_verify.theories.every import Every, Pointwise, for_each
from highway_verify.theories.foundations import Expect
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import Definition, Family, Implies, fresh_index

_LAWS = {
    Sum.symbol: {
        "=": sums.sum_respects_equality,
        "<=": sums.sum_is_monotone,
        "+": sums.sum_adds,
        "*": sums.sum_scales,
        "constant": sums.sum_of_constant,
        "exchange": sums.sums_exchange,
    },
    Expect.symbol: {
        "=": expectation.expectation_respects_equality,
        "<=": expectation.expectation_is_monotone,
        "+": expectation.expectation_adds,
        "*": expectation.expectation_scales,
        "constant": expectation.expectation_of_constant,
        "exchange": expectation.expectation_of_sum,
    },
}


def _law(total: Term, name: str, **values: Argument) -> Theorem:
    laws = next((laws for symbol, laws in _LAWS.items() if symbol is total.head), {})
    if name not in laws:
        raise Malformed("expected a sum or an expectation, or two of them joined by == or <=")
    weight = {"weight": total.args[1]} if total.head is Expect.symbol else {}
    return laws[name]().at(size=total.args[-1], **weight, **values)


def termwise(
    name: str,
    given: Term,
    comparison: Term,
    by: Pointwise = lambda index, here: (),
    unfold: Sequence[Definition] = (),
) -> Theorem:
    """Compare two sums, or two expectations, by comparing their terms.

    For an inequality of expectations, `given` must say that the weights are a distribution.
    """
    left, right = comparison.args
    f, g, size = left.args[0], right.args[0], left.args[-1]
    law = _law(left, str(comparison.head), f=f, g=g)
    equal = comparison.head == "="
    every = Every(lambda j: f(j) == g(j) if equal else f(j) <= g(j), size)
    return prove(name, Implies(given, comparison), [for_each(name, given, every, by, unfold), law])


def telescoping(
    name: str,
    given: Term,
    total: Term,
    partial: Family,
    by: Pointwise = lambda index, here: (),
    unfold: Sequence[Definition] = (),
) -> Theorem:
    """A sum in closed form, where each term j is partial(j + 1) - partial(j)."""
    f, size = total.args
    partial = as_term(partial, f.sort)
    every = Every(lambda j: f(j) == partial(j + 1) - partial(j), size)
    law = sums.sum_telescopes().at(f=f, g=partial, size=size)
    statement = Implies(given, total == law.statement.args[1].args[1].args[1])
    return prove(name, statement, [for_each(name, given, every, by, unfold), law])


def linearity(total: Term) -> Facts:
    """Push a sum or expectation through +, and through constant factors on the left."""
    j = fresh_index(total)
    body = total.args[0](j)
    if j not in body.variables:
        return [_law(total, "constant", factor=body)]
    if body.kind != "builtin" or body.head not in ("+", "*"):
        return []
    left, right = body.args
    if body.head == "+":
        law = _law(total, "+", f=abstract([j], left), g=abstract([j], right))
        return [law, *map(linearity, law.statement.args[1].args)]
    if j in left.variables:
        return []
    law = _law(total, "*", factor=left, f=abstract([j], right))
    return [law, linearity(law.statement.args[1].args[1])]


def exchanged(total: Term) -> Theorem:
    """Move a sum or expectation inside the sum that it is taken of."""
    outer = total.args[0]
    size = outer(fresh_index(total)).args[-1]
    return _law(total, "exchange", table=lambda j, k: outer(j).args[0](k), other_size=size)


def at_most_max(maximum: Term, index: Term) -> Theorem:
    return sums.max_is_upper_bound().at(f=maximum.args[0], size=maximum.args[1], index=index)
