"""From the counterexamples of a run to values at which a false statement computes to false."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from highway_verify.audit.evaluate import Values, evaluate
from highway_verify.audit.results import Result
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.instance import Instance
from highway_verify.proofs.definitions.refuted import REFUTED
from highway_verify.proofs.definitions.traced import Statement
from highway_verify.proofs.tie.binding import values_on
from highway_verify.theories.foundations import LN

from .errors import UntranslatableError
from .generated import number_text
from .subterms import in_order


@dataclass(frozen=True)
class Refutation:
    """`values` has Coq text for each of its variables. `reading` is empty for the first."""

    reading: str
    statement: Term
    instance: Instance
    values: Mapping[Term, str]


class _IrrationalError(Exception):
    pass


def refutations_of(result: Result) -> Iterator[Refutation]:
    """One for each reading of a refuted claim. A user's refuted claim has no formal statement."""
    for reading, statement in REFUTED.get(result.claim.id, {}).items():
        for instance in (each.instance for each in result.counterexamples):
            tried = (_if_false(statement.term, values) for values in _choices(statement, instance))
            if values := next(filter(None, tried), None):
                yield Refutation(reading, statement.term, instance, values)
                break
        else:
            name = " under ".join(filter(None, [result.claim.id, reading]))
            raise UntranslatableError(
                f"{name}: no counterexample with s = l makes its statement false"
            )


def _choices(statement: Statement, instance: Instance) -> Iterator[Values]:
    """The instance, with each outcome of the draws if the statement speaks of them one by one."""
    meaning = statement.about[0].meaning
    if not isinstance(meaning, str):
        values = values_on(meaning, instance)
        sources = [each for each in meaning.sources if each.point in statement.term.variables]
        for points in product(*(range(evaluate(each.space.size, values)) for each in sources)):
            yield values | dict(zip((each.point for each in sources), points, strict=True))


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
