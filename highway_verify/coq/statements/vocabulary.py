"""The definitions that the statements use, each written when it is first met."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from highway_verify.coq.generated import (
    PRIMITIVES,
    applied,
    name_of,
    parts_of_definition,
    symbols_under,
    undefined,
)
from highway_verify.kernel.notation import inverse
from highway_verify.kernel.rules import DEFINITIONS, Recursion
from highway_verify.kernel.terms import Symbol, Term, substitute, variable
from highway_verify.proofs.definitions.notions import MARKET, NOTIONS, m
from highway_verify.proofs.definitions.shorthands import PREFIX, shorthands
from highway_verify.theories.folding import Pattern, folded
from highway_verify.theories.foundations import DRAW, LN, Expect, Power
from highway_verify.theories.sums import FirstBest, Max, Sum
from highway_verify.theories.syntax import subterms

from .layout import CALL, OPEN, Phrase, Slot
from .markets import OtherMarket, fields_in, merged, named_markets
from .naming import agreement_of, free_name, readable_binders, readable_type, twin_of
from .reading import Callee, Reader, Reading
from .recursions import read_recursion

_GLOSSES = {
    Sum.symbol: "f(0) + ... + f(size - 1)",
    Max.symbol: "the greatest of f(0), ..., f(size - 1), and f(0) if there is none",
    FirstBest.symbol: "the first of 0..size-1 at which f is greatest",
    Power.symbol: "q to the power of size",
    Expect.symbol: "the expectation of f over the points 0..size-1, which have these weights",
}
_NOTATIONS = {"sum": "\\sum_", "max": "\\max_", f"{PREFIX}mean": "\\mean_"}
_INDEX_NAMES = {
    **dict.fromkeys(["expect", f"{PREFIX}mean", f"{PREFIX}over_cited_cuts"], ("point", "point2")),
    **dict.fromkeys([f"{PREFIX}value_of", f"{PREFIX}profit_among"], ("j",)),
    "derandomize": ("seed",),
}
_PRIMITIVES = {
    LN: Callee(Phrase("ln"), "ln_ok"),
    DRAW: Callee(Phrase("draw"), "draw_ok"),
    inverse(): Callee(Phrase("Rinv"), "inverse_ok is_faithful"),
}


@dataclass(frozen=True)
class Entry:
    """A definition of Statements.v. It has the `needs` as implicit arguments, U before M.

    `elsewhere` are the definitions that it applies to another instance.
    """

    name: str
    gloss: str
    sentence: Phrase
    needs: Sequence[str]
    parameters: Sequence[Term] = ()
    proof: str = ""
    notation: str = ""
    elsewhere: frozenset[str] = field(default_factory=frozenset)

    def qualified(self, arguments: Sequence[Term] = ()) -> str:
        return applied(f"@Statements.{self.name}", [*self.needs, *map(twin_of, arguments)])


class Vocabulary:
    def __init__(self, reserved: Sequence[str]) -> None:
        self.fields = {each: str(each.head) for each in MARKET}
        self.entries: dict[Symbol | OtherMarket, Entry] = {}
        self.names: dict[Symbol | OtherMarket, str] = {}
        self.taken = {*reserved, *self.fields.values()}
        self._notions = {**NOTIONS, **{each.symbol: each for each in shorthands()}}
        self._markets = named_markets()

    def market_of(self, symbol: object) -> Sequence[Term]:
        notion = self._notions.get(symbol) if isinstance(symbol, Symbol) else None
        return notion.market if notion else ()

    def name(self, named: Symbol | OtherMarket) -> str:
        if named not in self.names:
            wish = re.sub(f"^{PREFIX}|-.*", "", named.name)
            self.names[named] = free_name(wish, self.taken)
            self.taken.add(self.names[named])
        return self.names[named]

    def shortened(self, term: Term, but: Symbol | None = None) -> Term:
        """With shorthands, but none that uses the symbol `but`."""
        usable = (each for each in shorthands() if but not in symbols_under(each.symbol))
        return folded(term, [Pattern(each, each.market) for each in usable])

    def reader(self, *terms: Term) -> Reader:
        """For terms that are shortened already. No variable will hide a name that they use."""
        calls = [t for t in subterms(*terms) if isinstance(t.head, Symbol)]
        closed = (fields_in(call, self.market_of(call.head)) for call in calls)
        others = [
            fields
            for fields in closed
            if not any(value.dangling for value in fields.values())
            if not any(known.has(fields) for known in (OtherMarket({}), *self._markets))
        ]
        self._markets += merged(others)
        used = [t.head for t in calls if isinstance(t.head, Symbol) and t.head not in PRIMITIVES]
        hidden = {"instance", *(each.name for each in self._markets), *self.fields.values()}
        return Reader(self, self.fields, hidden | set(map(self.name, used)))

    def index_names(self, call: Term) -> Sequence[str]:
        if isinstance(call.head, Symbol) and call.head.name in _INDEX_NAMES:
            return _INDEX_NAMES[call.head.name]
        return ["j"] if call.args and call.args[-1] is m else []

    def callee(self, call: Term, reader: Reader) -> Callee:
        symbol = call.head
        assert isinstance(symbol, Symbol)
        if symbol in _PRIMITIVES:
            return _PRIMITIVES[symbol]
        if symbol not in DEFINITIONS:
            reader.needs.add("U")
            return Callee(Phrase(self.name(symbol)), agreement_of(symbol), before_each="_ _ ")
        entry, market = self.define(symbol), self.market_of(symbol)
        phrase, classes = Phrase(entry.name), {each: each for each in entry.needs}
        if not OtherMarket({}).has(fields := fields_in(call, market)):
            other = self._other_market(fields, reader)
            named = " ".join([other.name, *(reader.names[each] for each in other.parameters)])
            phrase = Phrase(f"{entry.name} (M := {named})", CALL)
            reader.needs |= set(other.needs)
            reader.elsewhere.add(entry.name)
            classes["M"] = f"({other.qualified(other.parameters)})"
        reader.needs |= {name for name, value in classes.items() if name == value}
        opaque = [
            text for each in undefined(symbol) for text in (name_of(each), agreement_of(each))
        ]
        lemma = " ".join([agreement_of(symbol), *classes.values(), *opaque])
        return Callee(phrase, lemma, len(market), entry.notation)

    def define(self, symbol: Symbol) -> Entry:
        if symbol not in self.entries:
            self.entries[symbol] = self._definition(symbol)
        return self.entries[symbol]

    def _definition(self, symbol: Symbol) -> Entry:
        parameters, body, recursion = parts_of_definition(symbol)
        parameters = parameters[len(self.market_of(symbol)) :]
        # From here on a variable of the market is always the field of that name.
        bound = [*parameters, *([recursion.previous] if recursion else [])]
        own = {p: variable(f"{p.head}_here", p.sort) if p in MARKET else p for p in bound}
        parameters, body = [own[p] for p in parameters], self._local(body, own, symbol)
        if recursion:
            step, varying = self._local(recursion.step, own, symbol), recursion.varying
            recursion = Recursion(own[recursion.previous], step, tuple(own[p] for p in varying))
        reader = self.reader(body, *([recursion.step] if recursion else []))
        reader.name(*own.values())
        value = (
            read_recursion(reader, parameters[-1], body, recursion)
            if recursion
            else reader.read(body)
        )
        notion = self._notions.get(symbol)
        gloss = notion.gloss if notion else _GLOSSES.get(symbol, "")
        entry = defining(
            self.name(symbol), gloss, reader, parameters, readable_type(symbol.sort), value
        )
        return replace(entry, notation=_NOTATIONS.get(symbol.name, ""))

    def _local(self, term: Term, own: Mapping[Term, Term], symbol: Symbol) -> Term:
        return self.shortened(substitute(term, own), but=symbol)

    def _other_market(self, fields: Mapping[Term, Term], caller: Reader) -> Entry:
        in_scope = (each for each in self._markets if set(each.parameters) <= caller.names.keys())
        other = next((each for each in in_scope if each.has(fields)), OtherMarket(fields))
        if other not in self.entries:
            # It is set aside while it is read, lest it be defined by itself.
            self._markets = [each for each in self._markets if each is not other]
            values = [self.shortened(other.fields.get(each, each)) for each in MARKET]
            reader = self.reader(*values)
            reader.name(*other.parameters)
            slots = tuple(Slot(reader.function(value, ["j"]).phrase, 99) for value in values)
            record = ";\n".join(f"{name} := $" for name in self.fields.values())
            value = Reading(Phrase(f"{{| {record} |}}", OPEN, slots), "")
            name = self.name(other)
            self.entries[other] = defining(
                name, other.gloss, reader, other.parameters, "market", value
            )
            self._markets.append(other)
        return self.entries[other]


def defining(
    name: str, gloss: str, reader: Reader, parameters: Sequence[Term], kind: str, value: Reading
) -> Entry:
    heading = f"Definition {name}{readable_binders(parameters, reader.names)} : {kind} :="
    sentence = Phrase(f"{heading}\n$.", OPEN, (Slot(value.phrase, OPEN, kind != "Prop"),))
    needs, elsewhere = sorted(reader.needs, reverse=True), frozenset(reader.elsewhere)
    return Entry(name, gloss, sentence, needs, parameters, value.proof, elsewhere=elsewhere)
