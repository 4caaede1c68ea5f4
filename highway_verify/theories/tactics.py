"""The usual moves on sums and expectations. Each only picks instances of proved laws."""

from collections.abc import Sequence

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.notation import Argument, as_term
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, abstract
from highway_verify.theories import expectation, sums
from highway_verify.theories.arithmetic import power_is_positive
from highway_verify.theories.every import Every, Pointwise, for_each
from highway_verify.theories.foundations import Expect, Power
from highway_verify.theories.parts import factors_of, right_of, sides_of, size_of, summand_of
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Definition, Family, Implies, fresh_index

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


def is_total(term: Term) -> bool:
    """Whether it is a sum or an expectation."""
    return term.kind == "symbol" and term.head in _LAWS


def _law(total: Term, name: str, **values: Argument) -> Theorem:
    laws = next((laws for symbol, laws in _LAWS.items() if symbol is total.head), {})
    if name not in laws:
        raise Malformed("expected a sum or an expectation, or two of them joined by == or <=")
    weight = {"weight": total.args[1]} if total.head is Expect.symbol else {}
    return laws[name]().at(size=size_of(total), **weight, **values)


def if_uniform(total: Term) -> list[Theorem]:
    """That the weights of an expectation are a distribution, where they are all equal."""
    size = size_of(total)
    if total.head is not Expect.symbol:
        return []
    if total.args[1] is not expectation.SampleSpace.uniform(size).weight:
        return []
    facts = [expectation.uniform_is_distribution().at(size=size)]
    if size.head is Power.symbol:
        base, exponent = size.args
        facts.append(power_is_positive().at(q=base, size=exponent))
    return facts


def term_by_term(
    name: str,
    given: Term,
    comparison: Term,
    by: Pointwise | Facts = (),
    unfold: Sequence[Definition] = (),
    each: Term | None = None,
) -> Facts:
    """Facts that compare two sums, or two expectations, by comparing their terms."""
    left, right = sides_of(comparison)
    f, g, equal = summand_of(left), summand_of(right), comparison.head == "="
    every = Every(lambda j: f(j) == g(j) if equal else f(j) <= g(j), size_of(left))
    law = _law(left, str(comparison.head), f=f, g=g)
    return [for_each(name, given, every, by, unfold, each), law]


def termwise(
    name: str,
    given: Term,
    comparison: Term,
    by: Pointwise | Facts = (),
    unfold: Sequence[Definition] = (),
    each: Term | None = None,
) -> Theorem:
    """For an inequality of expectations, `given` must say that the weights are a distribution."""
    facts = term_by_term(name, given, comparison, by, unfold, each)
    return prove(name, Implies(given, comparison), facts)


def telescoping(
    name: str,
    given: Term,
    total: Term,
    partial: Family,
    by: Pointwise | Facts = (),
    unfold: Sequence[Definition] = (),
    each: Term | None = None,
) -> Theorem:
    """A sum in closed form, where each term j is partial(j + 1) - partial(j)."""
    f, size = summand_of(total), size_of(total)
    partial = as_term(partial, f.sort)
    every = Every(lambda j: f(j) == partial(j + 1) - partial(j), size)
    law = sums.sum_telescopes().at(f=f, g=partial, size=size)
    facts: Facts = [for_each(name, given, every, by, unfold, each), law]
    return prove(name, Implies(given, total == right_of(law)), facts)


def linearity(total: Term) -> Facts:
    """Push a sum or expectation through +, and through constant factors on the left."""
    j = fresh_index(total)
    body = summand_of(total)(j)
    if j not in body.variables:
        return [_law(total, "constant", factor=body), if_uniform(total)]
    if body.kind != "builtin" or body.head not in ("+", "*"):
        return []
    left, right = body.args
    if body.head == "+":
        law = _law(total, "+", f=abstract([j], left), g=abstract([j], right))
        return [law, *map(linearity, right_of(law).args)]
    if j in left.variables:
        return []
    law = _law(total, "*", factor=left, f=abstract([j], right))
    _, rest = factors_of(right_of(law))
    return [law, linearity(rest)]


def exchanged(total: Term) -> Theorem:
    """Move a sum or expectation inside the sum that it is taken of."""
    row = summand_of(total)
    size = size_of(row(fresh_index(total)))
    return _law(total, "exchange", table=lambda j, k: summand_of(row(j))(k), other_size=size)


def exchange(total: Term) -> Facts:
    """As `exchanged`, with nothing to say of a total that is not taken of a sum."""
    return [exchanged(total)] if summand_of(total)(fresh_index(total)).head is Sum.symbol else []


def not_negative(total: Term, unfold: Sequence[Definition] = ()) -> Theorem:
    """A sum is at least 0, where its terms plainly are."""
    size = size_of(total)
    signs = term_by_term("no term is negative", And(), Sum(lambda _: 0, size) <= total, (), unfold)
    by: Facts = [signs, sums.sum_of_zeros().at(size=size)]
    return prove("the sum is not negative", total >= 0, by)


def at_most_max(maximum: Term, index: Term) -> Theorem:
    return sums.max_is_upper_bound().at(f=summand_of(maximum), size=size_of(maximum), index=index)


def first_best(maximum: Term) -> Term:
    """The least index at which the maximum is attained."""
    return sums.FirstBest(summand_of(maximum), size_of(maximum))


def attained(maximum: Term) -> Theorem:
    return sums.first_best_attains_max().at(f=summand_of(maximum), size=size_of(maximum))
