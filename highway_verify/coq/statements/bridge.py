"""Proofs that pass between the two forms: to each readable statement, or from it to a falsehood."""

from collections.abc import Iterator, Mapping, Sequence

from highway_verify.coq.derivation import Derivation, cited_by, undefined_in
from highway_verify.coq.errors import UntranslatableError
from highway_verify.coq.generated import (
    GeneratedForm,
    Unknown,
    applied,
    argument_sorts,
    name_of,
    type_of,
    undefined,
)
from highway_verify.coq.subterms import in_order
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.proofs.definitions.notions import MARKET
from highway_verify.theories.foundations import LN

from .document import Document, Proposition
from .naming import agreement_of, agrees, agrees_with, paired, twin_of
from .vocabulary import Vocabulary

_CLASSES = {"U": "(U : Statements.cited)", "M": "(M : Statements.market)"}
# How a value of one form is made from the other's. Only a Boolean and a real can differ.
_TO_GENERATED = {"Bool": "truth {}", "Int": "{}", "Real": "{}"}
_TO_READABLE = {"Bool": "{} = true", "Int": "{}", "Real": "value {}"}
_ANY_READABLE = {"Bool": "True", "Int": "0", "Real": "R0"}


def definitions_agree(
    vocabulary: Vocabulary, form: GeneratedForm, symbols: Sequence[Symbol]
) -> Iterator[str]:
    """A lemma for each of these definitions, which come after those that they use."""
    for symbol in symbols:
        entry, market = vocabulary.entries[symbol], vocabulary.market_of(symbol)
        given = [_CLASSES[each] for each in entry.needs]
        unknowns: list[Unknown] = [*undefined(symbol), *market]
        for each in unknowns:
            value = f"{name_of(each)} : {type_of(each)}"
            given.append(f"({value})" if isinstance(each, Symbol) else f"{{{value}}}")
            given.append(f"({agreement_of(each)} : {agrees_with(each, _field(vocabulary, each))})")
        given += [paired(each, implicit=True) for each in entry.parameters]
        generated = applied(form.symbol(symbol), map(name_of, (*market, *entry.parameters)))
        claim = agrees(
            (), symbol.sort.result, f"({generated})", f"({entry.qualified(entry.parameters)})"
        )
        yield (
            f"Lemma {agreement_of(symbol)} {' '.join(given)} :\n  {claim}.\n"
            f"Proof. exact_no_check {entry.proof}. Qed."
        )


def require_bridge(theorem: Theorem) -> None:
    """Of a function that takes a Boolean, nothing makes a function that takes a proposition."""
    for symbol in undefined_in(theorem):
        if any(sort.result == "Bool" for sort in symbol.parameters):
            raise UntranslatableError(f"its symbol {symbol.name} takes a truth value")


def proved(
    document: Document, derivation: Derivation, stated: Proposition, theorem: Theorem
) -> str:
    """Tactics that prove a readable statement from the derivation of its generated form."""
    vocabulary, axioms, symbols = document.vocabulary, cited_by(theorem), undefined_in(theorem)
    steps = ["intros U."] * ("U" in stated.needs)
    steps += [_from_readable(each, _field(vocabulary, each)) for each in symbols]
    for axiom in axioms:
        assumed, name = document.hypotheses[axiom], derivation.hypothesis(axiom)
        variables = in_order(axiom.statement.variables)
        steps += [
            f"intros assumed. assert ({name} : {derivation.holds(axiom.statement, variables)}).",
            f"{{ intros {' '.join(map(name_of, variables))}." if variables else "{",
            *_from_generated(vocabulary, assumed),
            f"exact (proj2 {assumed.proof} {_used('assumed', assumed)}). }}",
            "clear assumed.",
        ]
    steps += [f"intros {name}." for name in _arguments(stated)]
    variables = in_order(theorem.statement.variables)
    steps += [_from_readable(each, _readable(vocabulary, each)) for each in variables]
    lemma = derivation.closed(lambda: derivation.use(theorem), [*symbols, *variables])
    return "\n  ".join([*steps, f"exact (proj1 {stated.proof} {lemma})."])


def disproved(document: Document, stated: Proposition, values: Mapping[Term, str]) -> str:
    """Tactics that compute a statement, over the rationals, at values where it is false."""
    vocabulary = document.vocabulary
    # A logarithm agrees only at 1, which shows only outside a definition.
    term = vocabulary.shortened(stated.term, but=LN)
    reader = vocabulary.reader(term)
    reader.name(*stated.variables)
    steps = [
        "intros claimed.",
        *(f"pose ({name_of(each)} := {text} : {type_of(each)})." for each, text in values.items()),
        *_from_generated(vocabulary, stated),
        f"refine (contradicts {reader.read(term).proof} _ {_used('claimed', stated)}).",
        "vm_compute. reflexivity.",
    ]
    return "\n  ".join(steps)


def any_readable(variable: Term) -> str:
    return f"({'fun _ => ' * variable.sort.arity}{_ANY_READABLE[variable.sort.result]})"


def _field(vocabulary: Vocabulary, unknown: Unknown) -> str:
    if isinstance(unknown, Symbol):
        return f"(@Statements.{vocabulary.name(unknown)} U)"
    return f"(@Statements.{vocabulary.fields[unknown]} M)"


def _readable(vocabulary: Vocabulary, variable: Term) -> str:
    return _field(vocabulary, variable) if variable in MARKET else twin_of(variable)


def _arguments(stated: Proposition) -> list[str]:
    return ["M"] * ("M" in stated.needs) + list(map(twin_of, stated.variables))


def _used(hypothesis: str, stated: Proposition) -> str:
    return applied(hypothesis, _arguments(stated))


def _converted(unknown: Unknown, function: str, conversions: Mapping[str, str]) -> str:
    arguments = [f"a{k}" for k in range(len(argument_sorts(unknown)))]
    value = conversions[unknown.sort.result].format(applied(function, arguments))
    return f"(fun {' '.join(arguments)} => {value})" if arguments else f"({value})"


def _agreeing(unknown: Unknown, readable: str) -> str:
    return f"assert ({agreement_of(unknown)} : {agrees_with(unknown, readable)}) by by_definition."


def _from_readable(unknown: Unknown, readable: str) -> str:
    value = f"{_converted(unknown, readable, _TO_GENERATED)} : {type_of(unknown)}"
    return f"pose ({name_of(unknown)} := {value}). {_agreeing(unknown, readable)}"


def _from_generated(vocabulary: Vocabulary, stated: Proposition) -> Iterator[str]:
    """Readable values, and an instance, that agree with the generated values in hand."""
    variables = stated.term.variables

    def readable(each: Term) -> str:
        if each in variables:
            return _converted(each, name_of(each), _TO_READABLE)
        return any_readable(each)

    if "M" in stated.needs:
        yield f"pose (M := Statements.Build_market {' '.join(map(readable, MARKET))})."
    yield from (f"pose ({twin_of(each)} := {readable(each)})." for each in stated.variables)
    yield from (_agreeing(each, _readable(vocabulary, each)) for each in in_order(variables))
