"""Statements.v: the market, the definitions in the order in which they are needed, the claims."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from highway_verify.coq.comments import WIDTH, comment
from highway_verify.coq.derivation import cited_by
from highway_verify.coq.subterms import in_order
from highway_verify.kernel.rules import DEFINITIONS, Theorem
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.proofs.definitions.notions import MARKET

from .layout import IMPLICATION, Phrase, Slot, laid_out
from .naming import free_name, readable_binders, readable_type
from .vocabulary import Entry, Vocabulary

_CLASSES = {"U": "cited", "M": "market"}
_ABOUT_CLAIMS = (
    "The claims. Where one speaks of the prices `better`, those are any real prices, so what it "
    "says of their profit it says of the optimum. E_line_cut is the expected profit of line-cut, "
    "and so on."
)


@dataclass(frozen=True)
class Proposition:
    """A closed statement. It takes U if it `needs` it, its hypotheses, M, and then `variables`."""

    name: str
    term: Term
    needs: frozenset[str]
    variables: Sequence[Term]
    proof: str


class Document:
    def __init__(self, reserved: Sequence[str]) -> None:
        self.vocabulary = Vocabulary(reserved)
        self.hypotheses: dict[Theorem, Proposition] = {}
        self._paragraphs: list[str] = []
        self._needs: set[str] = set()

    def theorem(self, name: str, words: str, theorem: Theorem) -> Proposition:
        cited = [self._hypothesis(axiom) for axiom in cited_by(theorem)]
        return self._state(name, words, theorem.statement, cited)

    def refuted(self, name: str, words: str, statement: Term) -> Proposition:
        """The name is for the statement's negation."""
        return self._state(name, words, statement, role="denied")

    def _hypothesis(self, axiom: Theorem) -> Proposition:
        if axiom not in self.hypotheses:
            name = free_name(axiom.name or "hypothesis", self.vocabulary.taken)
            self.vocabulary.taken.add(name)
            words = f"A hypothesis, which is not proved here: {axiom.given['meaning']}."
            self.hypotheses[axiom] = self._state(name, words, axiom.statement, role="assumed")
        return self.hypotheses[axiom]

    def _state(
        self,
        name: str,
        words: str,
        term: Term,
        cited: Sequence[Proposition] = (),
        role: Literal["proved", "assumed", "denied"] = "proved",
    ) -> Proposition:
        short = self.vocabulary.shortened(term)
        reader, variables = (
            self.vocabulary.reader(short),
            in_order(term.variables.difference(MARKET)),
        )
        reader.name(*variables)
        phrase, proof = reader.read(short)
        needs = frozenset(reader.needs.union(*(each.needs - {"M"} for each in cited)))
        bound = "\n(M : market)" * ("M" in needs) + readable_binders(variables, reader.names)
        heading = f"Definition {name} : Prop :="
        if "U" in needs:
            as_parameter = f"Definition {name} {{U : cited}} : Prop :="
            heading = as_parameter if role == "assumed" else f"{heading} forall U : cited,"
        heading += "".join(f"\n{each.name} ->" for each in cited)
        body = f"forall {bound.lstrip()},\n$" if bound else "$"
        body = f"~ ({body})" if role == "denied" else body
        level = max(phrase.level, IMPLICATION)
        sentence = laid_out(Phrase(f"{heading}\n{body}.", level, (Slot(phrase, level),)))
        self._paragraphs.append(f"{comment(words)}\n{sentence}")
        self._needs |= needs
        return Proposition(name, term, needs, variables, proof)

    def text(self, preamble: str) -> str:
        names = self.vocabulary.names
        opaque = {k: v for k, v in names.items() if isinstance(k, Symbol) and k not in DEFINITIONS}
        classes = {"U": _cited_class(opaque)} if opaque else {}
        entries = list(self.vocabulary.entries.values())
        if any("M" in needs for needs in (self._needs, *(entry.needs for entry in entries))):
            classes["M"] = _market_class()
        context = " ".join(f"{{{name} : {_CLASSES[name]}}}" for name in classes)
        general = [_definition(entry, "") for entry in entries if not entry.needs]
        parts = [
            preamble.strip(),
            *["\n".join(general)] * bool(general),
            *reversed(classes.values()),
            *_sections([entry for entry in entries if entry.needs], context),
            *[comment(_ABOUT_CLAIMS)] * ("M" in classes),
            *self._paragraphs,
        ]
        return "\n\n".join(parts) + "\n"


def _market_class() -> str:
    fields = {f"  {each.head} : {readable_type(each)};": gloss for each, gloss in MARKET.items()}
    width = max(map(len, fields))
    lines = [
        f"{field:{width}} {comment(gloss, ' ' * (width + 1)).lstrip()}"
        for field, gloss in fields.items()
    ]
    heading = comment("An instance. Below, `n` means the n of the instance in hand, and so on.")
    return "\n".join([heading, "Class market := {", *lines, "}."])


def _cited_class(symbols: Mapping[Symbol, str]) -> str:
    lines = [f"  {name} : {readable_type(symbol)};" for symbol, name in symbols.items()]
    heading = comment("Any functions at all. Only a hypothesis, further down, says more of them.")
    return "\n".join([heading, "Class cited := {", *lines, "}."])


def _sections(entries: Sequence[Entry], context: str) -> Iterator[str]:
    """A definition can be applied to another instance only once its own section has ended."""
    sections: list[list[Entry]] = []
    for entry in entries:
        if not sections or any(each.name in entry.elsewhere for each in sections[-1]):
            sections.append([])
        sections[-1].append(entry)
    for number, section in enumerate(sections, 1):
        name = f"Part{number}"
        inside = (_definition(entry, "  ") for entry in section)
        yield "\n".join([f"Section {name}.", f"  Context {context}.", *inside, f"End {name}."])


def _definition(entry: Entry, indent: str) -> str:
    lines = [laid_out(entry.sentence, indent)]
    if entry.gloss and len(beside := f"{lines[0]}  {comment(entry.gloss)}") <= WIDTH:
        lines = [beside]
    elif entry.gloss:
        lines.insert(0, comment(entry.gloss, indent))
    if entry.notation:
        meaning = f'"{entry.notation} ( i < k ) x" := ({entry.name} (fun i => x) k)'
        lines.append(f"Notation {meaning} (at level 45, i name, k at level 60, x at level 45).")
    return "\n".join(lines)
