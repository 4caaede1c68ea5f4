"""A claim's formal statement as text, generated from its term, with the definitions it uses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from highway_verify.audit.proof import axioms_of
from highway_verify.audit.results import Result
from highway_verify.kernel.printing import written
from highway_verify.kernel.rules import DEFINITIONS
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.proofs.definitions.market import better
from highway_verify.proofs.definitions.notions import MARKET, NOTIONS, Notion
from highway_verify.proofs.definitions.refuted import REFUTED
from highway_verify.proofs.definitions.shorthands import PREFIX, shorthands
from highway_verify.theories.every import Every
from highway_verify.theories.folding import Pattern, folded
from highway_verify.theories.foundations import DRAW, FOUNDATIONS, Expect, Power
from highway_verify.theories.sums import FirstBest, Max, Sum
from highway_verify.theories.syntax import subterms

WIDTH = 76
HOW_TO_READ = (
    "A definition speaks of the instance in hand, and f[n := 2] is f with 2 in place of n. "
    "[A] is 1 if A holds, and otherwise 0. x -> t is the function that takes x to t, and a "
    "function written without its last argument is a function of that argument."
)
_VARIABLES = {**MARKET, better: "any real prices, so what holds of them holds of the optimum"}
_SORTS = {"Int": "an integer", "Real": "a real number", "Bool": "true or false"}
# The printer spells these its own way, so their equations would say less than these words.
_NOTATION = {
    Sum.symbol: ("sum(k < N: t)", "the sum of t over k = 0, ..., N - 1"),
    Every.symbol: ("all(k < N: t)", "true if t holds for k = 0, ..., N - 1"),
    Max.symbol: ("max(k < N: t)", "the greatest t over k = 0, ..., N - 1"),
    FirstBest.symbol: ("first_best(k < N: t)", "the least k from 0 to N - 1 with the greatest t"),
    Expect.symbol: (
        "E(p < N: t)",
        "the mean of t over the sample points p = 0, ..., N - 1, which are equally likely unless "
        "it names their chances",
    ),
    Power.symbol: ("q^N", "the product of N factors q"),
    DRAW: ("draw(q, p, u)", "digit u of p in base q. Over all p, these are independent draws"),
}


@dataclass(frozen=True)
class Entry:
    """A formula or a name, and what it means in words, if that is known."""

    name: str
    text: str
    meaning: str


@dataclass(frozen=True)
class Formal:
    """The statement holds, or is claimed to hold, for every value of its `variables`."""

    statement: str
    hypotheses: Sequence[Entry]
    variables: Sequence[Entry]
    definitions: Sequence[Entry]
    notation: Sequence[Entry]


def formal(result: Result) -> Formal | None:
    """None for a claim that has only searches."""
    if result.claim.proof:
        term = result.claim.proof.statement
    elif result.group != "user" and result.claim.id in REFUTED:
        term = REFUTED[result.claim.id][""].term
    else:
        return None
    cited = [a for a in axioms_of(result.theorem) if a not in FOUNDATIONS] if result.theorem else []
    statement, *assumed = (_shortened(each) for each in (term, *(a.statement for a in cited)))
    reached = _reached([statement, *assumed])
    defined = [each for each in reached if each in DEFINITIONS and each not in _NOTATION]
    mentioned = {variable for each in defined for variable in _value(each).variables}
    return Formal(
        _text(statement),
        [
            Entry(axiom.name, _text(short), str(axiom.given["meaning"]))
            for axiom, short in zip(cited, assumed, strict=True)
        ],
        [_variable(each) for each in _VARIABLES if each in term.variables]
        + sorted(map(_variable, term.variables - _VARIABLES.keys()), key=lambda each: each.name),
        list(map(_definition, defined)),
        [_variable(each) for each in MARKET if each in mentioned - term.variables]
        + [Entry(each.name, *_NOTATION[each]) for each in _NOTATION if each in reached],
    )


def _variable(variable: Term) -> Entry:
    name, kind = str(variable.head), _SORTS[variable.sort.result]
    anything = f"a function, each of whose values is {kind}" if variable.sort.arity else kind
    return Entry(name, name, _VARIABLES.get(variable, anything))


def _definition(symbol: Symbol) -> Entry:
    call, notion = DEFINITIONS[symbol].statement.args[0], _notions().get(symbol)
    heading, value = _text(call), _text(_value(symbol), WIDTH - 2)
    fits = "\n" not in value and len(f"{heading} = {value}") <= WIDTH
    text = f"{heading} = {value}" if fits else f"{heading} =\n{value}".replace("\n", "\n  ")
    name = _names().get(symbol, symbol.name)
    return Entry(name, text, notion.gloss if notion else "")


def _reached(terms: Sequence[Term]) -> list[Symbol]:
    """Each symbol comes after the first formula that uses it."""
    symbols = list(dict.fromkeys(_symbols(*terms)))
    for symbol in symbols:
        if symbol in DEFINITIONS and symbol not in _NOTATION:
            symbols += [s for s in dict.fromkeys(_symbols(_value(symbol))) if s not in symbols]
    return symbols


def _symbols(*terms: Term) -> Iterator[Symbol]:
    return (part.head for part in subterms(*terms) if isinstance(part.head, Symbol))


@cache
def _value(symbol: Symbol) -> Term:
    return _shortened(DEFINITIONS[symbol].statement.args[1], symbol)


def _shortened(term: Term, defining: Symbol | None = None) -> Term:
    """No definition is shortened by a name that is itself defined from it."""
    usable = (each for each in shorthands() if defining not in _under(each.symbol))
    return folded(term, [Pattern(each, each.market) for each in usable])


@cache
def _under(symbol: Symbol) -> frozenset[Symbol]:
    used = set(_symbols(DEFINITIONS[symbol].statement)) if symbol in DEFINITIONS else set()
    return frozenset([symbol]).union(*map(_under, used - {symbol}))


def _notions() -> dict[Symbol, Notion]:
    return {**NOTIONS, **{each.symbol: each for each in shorthands()}}


def _names() -> dict[Symbol, str]:
    """A shorthand goes without its prefix, unless another definition has that name."""
    taken = {symbol.name for symbol in DEFINITIONS}
    short = {each.symbol: each.symbol.name.removeprefix(PREFIX) for each in shorthands()}
    return {symbol: name for symbol, name in short.items() if name not in taken}


def _text(term: Term, width: int = WIDTH) -> str:
    return written(term, width, _names())
