"""Finds a case of a statement that can never occur, and so makes it say less than it seems to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, islice
from operator import and_

from highway_verify.audit.tie import KNOWN_MODELS
from highway_verify.kernel.printing import extreme_of
from highway_verify.kernel.rules import DEFINITIONS, Theorem
from highway_verify.kernel.smtlib import script
from highway_verify.kernel.solver import decide
from highway_verify.kernel.terms import BOOL, Symbol, Term, inverse
from highway_verify.theories.every import Every, specialised
from highway_verify.theories.foundations import DRAW, LN, LN_BELOW_TANGENT, RECIPROCAL, Expect
from highway_verify.theories.parts import operand_of, right_of, size_of, summand_of
from highway_verify.theories.sums import FirstBest, Max, Sum
from highway_verify.theories.syntax import And, Implies, below, conjuncts, fresh_index, subterms

_BINDERS = (Sum.symbol, Max.symbol, FirstBest.symbol, Every.symbol, Expect.symbol)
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


@cache
def _parts(term: Term) -> frozenset[Term]:
    return frozenset(conjuncts(term))


def _is_setting(term: Term) -> bool:
    """A model's setting holds no empty case that matters: its tie shows that instances meet it."""
    return any(_parts(term) <= _parts(model.setting) for model in KNOWN_MODELS)


def cases(term: Term, context: Term, asserted: bool = True) -> Iterator[Case]:
    """A term is `asserted` if the statement claims it, and is not if the statement assumes it.

    An expected profit is passed over, since it was traced from code and not written by hand.
    """
    if _is_setting(term) or any(term is model.expected for model in KNOWN_MODELS):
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
        index, size = fresh_index(term, context), size_of(term)
        yield from cases(size, context, asserted)
        if term.head is Every.symbol and asserted:
            yield Case(size > 0, context)
        yield from cases(summand_of(term)(index), context & below(index, size), asserted)
    else:
        for arg in term.args:
            if op == "=" and arg.sort == BOOL and arg.variables:
                yield Case(arg, context)
            yield from cases(_at_any_index(arg, context), context, asserted)


def _at_any_index(term: Term, context: Term) -> Term:
    """The value of a function, such as a price vector, unless it is one that the steps draw."""
    if term.kind != "lambda" or any(part.head is DRAW for part in subterms(term)):
        return And() if term.sort.arity else term
    indices: list[Term] = []
    for _ in range(term.sort.arity):
        indices.append(fresh_index(term, context, *indices))
    return term(*indices)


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
            if _never(situation, known := [] if case.claimed else lemmas):
                parts = conjuncts(case.condition)
                prefixes = enumerate(accumulate(parts, and_))
                blamed = (k for k, prefix in prefixes if _never(case.context & prefix, known))
                return parts[next(blamed, -1)]
    symbols = (part.head for part in subterms(theorem.statement))
    found = (_in_definition(symbol) for symbol in symbols if symbol in DEFINITIONS)
    return next((condition for condition in found if condition is not None), None)


@cache
def _in_definition(symbol: Symbol) -> Term | None:
    """A case that no arguments at all can reach."""
    inner = cases(right_of(DEFINITIONS[symbol]), And(), asserted=False)
    return next((c.condition for c in inner if _never(c.context & c.condition, [])), None)


def _never(situation: Term, lemmas: Sequence[Term]) -> bool:
    text = script([situation, *lemmas, *_laws(situation)])
    return decide(text, _SECONDS, with_model=False).status == "unsat"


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
    """What is known of the divisions and logarithms in it, and of the customers that it names."""
    parts = [part for part in subterms(term) if not part.dangling]
    for index in dict.fromkeys(part.args[1] for part in parts if part.kind == "apply"):
        yield from (fact.statement for fact in specialised(term, index))
    for part in parts:
        if part.head is inverse():
            yield RECIPROCAL.at(x=operand_of(part)).statement
        if part.head is LN:
            x = operand_of(part)
            yield LN_BELOW_TANGENT.at(x=x).statement
            yield Implies(x >= 1, part >= 0) & Implies(x > 1, part > 0)
