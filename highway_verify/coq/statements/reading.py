"""A kernel term as a person would write it, with a proof that it agrees with the generated form."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import NamedTuple, Protocol

from highway_verify.coq.generated import applied
from highway_verify.coq.subterms import is_builtin, named_function
from highway_verify.kernel.terms import BOOL, INT, Symbol, Term, variable
from highway_verify.theories.every import Every

from .layout import ATOM, CALL, OPEN, Phrase, Slot
from .naming import agreement_of, free_name, paired
from .operators import is_chain, operator, regrouped


class Reading(NamedTuple):
    phrase: Phrase
    proof: str


class Callee(NamedTuple):
    """How a call starts, in each form. The first `hidden` arguments are not written."""

    phrase: Phrase
    lemma: str
    hidden: int = 0
    # For a call on a function and a size: a notation that binds the function's variable.
    notation: str = ""
    # What the lemma takes before each argument's agreement.
    before_each: str = ""


class Callees(Protocol):
    def callee(self, call: Term, reader: "Reader") -> Callee: ...

    def index_names(self, call: Term) -> Sequence[str]: ...


@dataclass
class Reader:
    """Reads the terms of one definition. `needs` gathers the classes that they use: U and M."""

    vocabulary: Callees
    fields: Mapping[Term, str]
    taken: set[str]
    names: dict[Term, str] = field(default_factory=dict)
    needs: set[str] = field(default_factory=set)
    # The definitions that they apply to another instance.
    elsewhere: set[str] = field(default_factory=set)

    def name(self, *variables: Term) -> None:
        for each in variables:
            self.names[each] = free_name(str(each.head), {*self.taken, *self.names.values()})

    def read(self, term: Term, typed: bool = True) -> Reading:
        """With `typed`, Coq knows what type to expect, and so turns an integer into a real."""
        if (term := named_function(term)).kind == "variable":
            self.needs |= {"M"} if term in self.fields else set()
            return Reading(Phrase(self.fields.get(term) or self.names[term]), agreement_of(term))
        if isinstance(term.head, int | Fraction):
            return _number(term.head)
        if term.kind == "lambda":
            return self.function(term)
        if term.head is Every.symbol:
            return self._for_all(term)
        if term.kind != "builtin":
            return self._call(term)
        if shorter := regrouped(term):
            phrase, proof = self.read(shorter[1])
            return Reading(phrase, f"({shorter[0]} {proof})")
        return self._operation(term, typed)

    def _operation(self, term: Term, typed: bool) -> Reading:
        written = operator(term)
        is_if = written.level == OPEN
        # Neither `=` nor `if` tells Coq a type: it takes that of the first operand.
        polymorphic = is_if or term.head == "="
        known = [typed if is_if else not polymorphic or k > 0 for k in range(len(written.operands))]
        parts = list(map(self.read, written.operands, known))
        slots = tuple(
            Slot(part.phrase, level, not polymorphic and operand.sort != BOOL)
            for part, level, operand in zip(parts, written.levels, written.operands, strict=True)
        )
        phrase = Phrase(written.pattern, written.level, slots, written.scope)
        proof = applied(written.lemma, (part.proof for part in parts))
        return Reading(_simplified(term, phrase, typed), proof)

    @contextmanager
    def _opened(self, function: Term, wishes: Sequence[str]) -> Iterator[list[Term]]:
        taken = {*self.taken, *self.names.values()}
        unused = (v for k in count() if (v := variable(f"bound{k}", INT)) not in self.names)
        bound = [next(unused) for _ in range(function.sort.arity)]
        for each in bound:
            wish = next((name for name in (*wishes, *"ikuvtxy") if name not in taken), "i")
            self.names[each] = free_name(wish, taken)
            taken.add(self.names[each])
        yield bound
        for each in bound:
            del self.names[each]

    def _under(self, function: Term, wishes: Sequence[str]) -> tuple[str, Phrase, str, bool]:
        """The bound names, the body, the agreement, and whether they only end the body's call."""
        with self._opened(function, wishes) as bound:
            body = function(*bound)
            phrase, proof = self.read(body)
            names = " ".join(self.names[each] if each in body.variables else "_" for each in bound)
        rest, last = body.args[: -len(bound)], body.args[-len(bound) :]
        passed_on = (
            phrase.level == CALL
            and body.kind != "builtin"
            and len(phrase.slots) > len(bound)
            and list(map(id, last)) == list(map(id, bound))
            and all(arg.variables.isdisjoint(bound) for arg in rest)
        )
        return names, phrase, f"(fun {' '.join(map(paired, bound))} => {proof})", passed_on

    def function(self, function: Term, wishes: Sequence[str] = ()) -> Reading:
        if function.kind != "lambda" or named_function(function).kind == "variable":
            return self.read(function)
        names, body, proof, passed_on = self._under(function, wishes)
        if passed_on:
            return Reading(_application(body.slots[: -function.sort.arity]), proof)
        return Reading(Phrase(f"fun {names} =>\n$", OPEN, (Slot(body),)), proof)

    def _for_all(self, term: Term) -> Reading:
        name, body, proof, _ = self._under(term.args[0], self.vocabulary.index_names(term))
        name, size = "unused''" if name == "_" else name, self.read(term.args[1])
        within = Phrase(f"0 <= {name} < $", 70, (Slot(size.phrase, 69, True),), "Z")
        phrase = Phrase(f"forall {name}, $ ->\n$", OPEN, (Slot(within, 94), Slot(body, 99)))
        return Reading(phrase, f"(every_ok {proof} {size.proof})")

    def _call(self, term: Term) -> Reading:
        if not isinstance(term.head, Symbol):
            function, *arguments = map(self.read, term.args)
            scoped = term.args[0] in self.fields
            slots = [Slot(function.phrase, CALL), *(Slot(a.phrase, 9, scoped) for a in arguments)]
            proof = applied(function.proof, (f"_ _ {each.proof}" for each in arguments))
            return Reading(_application(slots), proof)
        callee, wishes = self.vocabulary.callee(term, self), self.vocabulary.index_names(term)
        if callee.notation:
            (name, body, each, _), size = self._under(term.args[0], wishes), self.read(term.args[1])
            parts = Slot(size.phrase, 60, True), Slot(body, 45)
            phrase = Phrase(f"{callee.notation}({name} < $)\n$", 45, parts)
            return Reading(phrase, applied(callee.lemma, [each, size.proof]))
        arguments = [self.function(arg, wishes) for arg in term.args]
        slots = [Slot(each.phrase, 9, True) for each in arguments[callee.hidden :]]
        proof = applied(callee.lemma, (callee.before_each + each.proof for each in arguments))
        return Reading(_application([Slot(callee.phrase, CALL), *slots]), proof)


def _application(slots: Sequence[Slot]) -> Phrase:
    if len(slots) == 1:
        return slots[0].phrase
    return Phrase("$ $" + "\n$" * (len(slots) - 2), CALL, tuple(slots))


def _simplified(term: Term, phrase: Phrase, typed: bool) -> Phrase:
    """The same Coq term, by the notations and the coercion that Coq reads back."""
    inner = [slot.phrase for slot in phrase.slots]
    if is_chain(term):
        pattern = f"$ {term.args[0].head} $\n{term.args[1].head} $"
        return replace(inner[0], pattern=pattern, slots=(*inner[0].slots, inner[1].slots[1]))
    if is_builtin(term, "not") and inner and inner[0].pattern == "$\n= $":
        return replace(inner[0], pattern="$\n<> $")
    if is_builtin(term, "to_real") and term.args[0].kind == "number":
        return replace(inner[0], scope="R")
    if is_builtin(term, "to_real") and typed and term.args[0].kind != "builtin":
        return inner[0]
    return phrase


def _number(value: int | Fraction) -> Reading:
    top, bottom = value.numerator, value.denominator
    level = 35 if top < 0 else ATOM
    if isinstance(value, int):
        return Reading(Phrase(str(top), level, scope="Z"), f"(@eq_refl Z ({top}))")
    if bottom == 1:
        return Reading(Phrase(str(top), level, scope="R"), f"(whole_ok is_faithful ({top}))")
    proof, places = f"(ratio_ok is_faithful ({top}) {bottom})", len(str(bottom)) - 1
    if bottom == 10**places:
        return Reading(Phrase(f"{Decimal(f'{top}e-{places}'):f}", level, scope="R"), proof)
    return Reading(Phrase(f"{top} / {bottom}", 40, scope="R"), proof)
