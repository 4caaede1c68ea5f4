"""From the counterexamples of a run to values at which a false statement computes to false."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod
from typing import Any, TypeAlias

from highway_verify.audit.evaluate import Values, evaluate
from highway_verify.audit.evidence import Witness
from highway_verify.audit.results import Result
from highway_verify.bounds.bound import parse_bound
from highway_verify.files.counterexample import Counterexample
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON
from highway_verify.proofs.definitions.bounds import BoundTerm
from highway_verify.proofs.definitions.market import better
from highway_verify.proofs.definitions.notions import MARKET, l, m, s
from highway_verify.proofs.definitions.plans import Meaning
from highway_verify.proofs.definitions.refuted import REFUTED, ROOTED
from highway_verify.proofs.tie.binding import values_on
from highway_verify.theories.foundations import LN
from highway_verify.theories.syntax import Implies

from .errors import UntranslatableError
from .generated import number_text
from .subterms import in_order

# A statement, the meaning of its algorithm or why there is none, and an instance to try.
_Case: TypeAlias = tuple[Term, Meaning | str, Instance]
# Outcomes times customers times valuations, which is about what Coq must compute.
_MOST_PAYMENTS = 50_000


@dataclass(frozen=True)
class Refutation:
    """`values` has Coq text for each of its variables. `reading` is empty for the first."""

    reading: str
    statement: Term
    instance: Instance
    values: Mapping[Term, str]


class _IrrationalError(Exception):
    pass


def refutations_of(result: Result) -> list[Refutation]:
    """One for each reading of a refuted claim. A user's claim is read off its counterexample."""
    found = result.counterexamples
    if result.claim.id not in REFUTED:
        return [_refutation("", [case for each in found for case in _broken_bound(each)])]
    return [
        _refutation(reading, [(statement.term, meaning, each.instance) for each in found])
        for reading, statement in REFUTED[result.claim.id].items()
        for meaning in [statement.about[0].meaning]
    ]


def _broken_bound(found: Counterexample | Witness) -> Iterator[_Case]:
    """Only where the statement says no more than the claim: it has no other free variable."""
    if isinstance(found, Counterexample) and found.plan and found.model == COUPON:
        meaning = Meaning(found.plan)
        statement = BoundTerm(parse_bound(found.bound).tree).holds_for(meaning)
        if statement.variables <= {*MARKET, better}:
            yield statement, meaning, found.instance


def _refutation(reading: str, cases: Sequence[_Case]) -> Refutation:
    if not cases:
        raise UntranslatableError("it is refuted, but has no formal statement to deny")
    for statement, meaning, instance in cases:
        if instance.topology == "tree":
            statement = Implies(statement.args[0] & ROOTED, statement.args[1])
        for values in () if isinstance(meaning, str) else _choices(statement, meaning, instance):
            if tables := _if_false(statement, values):
                return Refutation(reading, statement, instance, tables)
    raise UntranslatableError(
        "it is refuted, but on no instance that is small enough for Coq to compute, "
        "and needs no logarithm but that of 1"
    )


def _choices(statement: Term, meaning: Meaning, instance: Instance) -> Iterator[Values]:
    """The instance, with each outcome of the draws if the statement speaks of them one by one."""
    if sum(customer.count for customer in instance.customers) > _MOST_PAYMENTS:
        return
    values = values_on(meaning, instance)
    sizes = {each.point: range(evaluate(each.space.size, values)) for each in meaning.sources}
    payments = prod(each.stop for each in sizes.values()) * values[m] * (values[l] - values[s] + 1)
    if payments <= _MOST_PAYMENTS:
        free = {point: size for point, size in sizes.items() if point in statement.variables}
        for points in product(*free.values()):
            yield values | dict(zip(free, points, strict=True))


def _ln(value: Fraction) -> int:
    if value != 1:
        raise _IrrationalError
    return 0


def _if_false(statement: Term, values: Values) -> dict[Term, str] | None:
    """A function becomes a table of the places where the evaluation looked at it."""
    tables: dict[Term, dict[tuple[int, ...], Any]] = {v: {} for v in in_order(statement.variables)}

    def looked_at(variable: Term, *place: int) -> Any:
        value = values[variable]
        return tables[variable].setdefault(place, value(*place) if place else value)

    watched: dict[Term, Callable[..., Any]] = {each: partial(looked_at, each) for each in tables}
    given: dict[Term | Symbol, Any] = {LN: _ln}
    for each, look in watched.items():
        given[each] = look if each.sort.arity else look()
    try:
        if evaluate(statement, given):
            return None
    except _IrrationalError:
        return None
    return {variable: _table(variable, table) for variable, table in tables.items()}


def _table(variable: Term, table: Mapping[tuple[int, ...], Any]) -> str:
    sort = variable.sort

    def constant(value: Any) -> str:
        if sort.result == "Bool":
            return "true" if value else "false"
        return number_text(int(value) if sort.result == "Int" else Fraction(value))

    if not sort.arity:
        return constant(table[()])
    cases = "".join(
        f" | {', '.join(map(str, place))} => {constant(value)}"
        for place, value in sorted(table.items())
        if value
    )
    names = [f"i{k}" for k in range(sort.arity)]
    otherwise = f"{', '.join('_' * sort.arity)} => {constant(0)}"
    return f"(fun {' '.join(names)} : Z => match {', '.join(names)} with{cases} | {otherwise} end)"
