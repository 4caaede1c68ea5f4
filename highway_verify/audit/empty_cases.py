"""Finds a case of a statement that can never occur, and so makes it say less than it seems to."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from highway_verify.audit.tie import KNOWN_MODELS
from highway_verify.kernel.printing import extreme_of
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.smtlib import script
from highway_verify.kernel.solver import decide
from highway_verify.kernel.terms import Term, inverse
from highway_verify.theories.every import Every, specialised
from highway_verify.theories.foundations import (
    LN,
    LN_BELOW_TANGENT,
    LN_OF_PRODUCT,
    RECIPROCAL,
    Expect,
)
from highway_verify.theories.sums import Max, Sum
from highway_verify.theories.syntax import And, below, conjuncts, fresh_index, subterms

_BINDERS = (Sum.symbol, Max.symbol, Every.symbol, Expect.symbol)
_NEAREST_LEMMAS = 40
_SECONDS = 10.0


@dataclass(frozen=True, eq=False)
class Case:
    """A condition, beside all that holds where it stands.

    If it is `claimed` that the condition fails, the proof may show that and prove no less.
    """

    condition: Term
    context: Term
    claimed: bool = False


def _is_setting(term: Term) -> bool:
    """A model's setting holds no empty case that matters: its tie shows that instances meet it."""
    return any(set(conjuncts(term)) <= set(conjuncts(model.setting)) for model in KNOWN_MODELS)


def cases(term: Term, context: Term, asserted: bool = True) -> Iterator[Case]:
    """A term is `asserted` if the statement claims it, and is not if the statement assumes it."""
    if _is_setting(term):
        return
    op = term.head if term.kind == "builtin" else None
    if op == "=>":
        condition, then = term.args
        yield Case(condition, context)
        yield from cases(condition, context, not asserted)
        yield from cases(then, context & condition, asserted)
    elif op == "ite" and not extreme_of(term):
        condition, then, otherwise = term.args
        yield from cases(condition, context, False)
        for side, branch in ((condition, then), (~condition, otherwise)):
            yield Case(side, context)
            yield from cases(branch, context & side, asserted)
    elif op == "or":
        for side in term.args:
            yield Case(~side, context, claimed=True) if asserted else Case(side, context)
            yield from cases(side, context, asserted)
    elif op == "and" and not asserted:
        left, right = term.args
        yield from cases(left, context, False)
        yield from cases(right, context & left, False)
    elif op == "not":
        if asserted and len(parts := conjuncts(term.args[0])) > 1:
            yield from (Case(part, context, claimed=True) for part in parts)
        yield from cases(term.args[0], context, not asserted)
    elif term.head in _BINDERS:
        index = fresh_index(term, context)
        covered = (fact.statement for fact in specialised(context, index))
        inside = And(context, below(index, term.args[-1]), *covered)
        yield from cases(term.args[0](index), inside, asserted)
    else:
        for arg in term.args:
            if not arg.sort.arity:
                yield from cases(arg, context, asserted)


def empty_case(theorem: Theorem) -> Term | None:
    """A condition in the statement that the solver shows never to hold where it stands.

    The solver knows arithmetic, division and ln, and the lemmas nearest the end of the proof,
    which is where a proof that profits from an empty case shows it to be empty.
    """
    lemmas = list(islice(_lemmas(theorem), _NEAREST_LEMMAS))
    seen = set()
    for case in cases(theorem.statement, And()):
        situation = case.context & case.condition
        if situation not in seen and not (case.context is And() and _is_setting(case.condition)):
            seen.add(situation)
            known = [] if case.claimed else lemmas
            facts = [situation, *known, *_laws(situation)]
            if decide(script(facts), _SECONDS, with_model=False).status == "unsat":
                return case.condition
    return None


def _lemmas(theorem: Theorem) -> Iterator[Term]:
    """Those that speak only of the statement's variables, the nearest first."""
    waiting, seen = [theorem], {theorem}
    for step in waiting:
        if step.statement.variables <= theorem.statement.variables:
            yield step.statement
        if step.rule != "instance":
            waiting += (premise for premise in step.premises if premise not in seen)
            seen.update(step.premises)


def _laws(term: Term) -> Iterator[Term]:
    for part in subterms(term):
        if part.head is inverse() and not part.dangling:
            yield RECIPROCAL.at(x=part.args[0]).statement
        if part.head is LN and not part.dangling:
            yield LN_BELOW_TANGENT.at(x=part.args[0]).statement
            yield LN_OF_PRODUCT.at(x=1, y=1).statement
