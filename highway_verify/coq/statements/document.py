"""Statements.v: in chapters, each with the definitions that it is the first to need."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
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
_ABOUT_MARKETS = (
    "An instance. Below, `n` means the n of the instance in hand, and so on. Where a claim speaks "
    "of the prices `better`, those are any real prices, so what it says of their profit it says "
    "of the optimum."
)


@dataclass(frozen=True)
class Proposition:
    """A closed statement. It takes U if it `needs` it, its hypotheses, M, and then `variables`."""

    name: str
    term: Term
    needs: frozenset[str]
    variables: Sequence[Term]
    proof: str


@dataclass
class _Chapter:
    """`start` counts the definitions before it. `needs` has the classes that its claims use."""

    title: str
    start: int
    paragraphs: list[str] = field(default_factory=list)
    needs: set[str] = field(default_factory=set)


class Document:
    def __init__(self, reserved: Sequence[str], left_out: Sequence[str]) -> None:
        self.vocabulary = Vocabulary(reserved)
        self.hypotheses: dict[Theorem, Proposition] = {}
        self._chapters: list[_Chapter] = []
        self._left_out = left_out

    def turn_to(self, title: str) -> None:
        if not self._chapters or self._chapters[-1].title != title:
            self._chapters.append(_Chapter(title, len(self.vocabulary.entries)))

    def theorem(self, name: str, words: str, theorem: Theorem) -> Proposition:
        cited = [self._hypothesis(axiom) for axiom in cited_by(theorem)]
        return self._state(name, words, theorem.statement, cited)

    def refuted(self, name: str, words: str, statement: Term) -> Proposition:
        """The name is for the statement's negation."""
        return self._state(name, words, statement, role="denied")

    def state_as_is(self, name: str, words: str, proposition: str) -> None:
        self.vocabulary.taken.add(name)
        sentence = f"Definition {name} : Prop := {proposition}."
        self._chapters[-1].paragraphs.append(f"{comment(words)}\n{sentence}")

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
        reader = self.vocabulary.reader(short)
        variables = in_order(term.variables.difference(MARKET))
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
        self._chapters[-1].paragraphs.append(f"{comment(words)}\n{sentence}")
        self._chapters[-1].needs |= needs
        return Proposition(name, term, needs, variables, proof)

    def text(self, preamble: str) -> str:
        names, entries = self.vocabulary.names, list(self.vocabulary.entries.values())
        opaque = {k: v for k, v in names.items() if isinstance(k, Symbol) and k not in DEFINITIONS}
        undeclared = {"M": _market_class(), "U": _cited_class(opaque)}
        parts, sections = [preamble.strip()], count(1)
        ends = [*(chapter.start for chapter in self._chapters[1:]), len(entries)]
        for chapter, end in zip(self._chapters, ends, strict=True):
            own = entries[chapter.start : end]
            needs = chapter.needs.union(*(entry.needs for entry in own))
            parts += [
                comment(f"===== {chapter.title} ====="),
                "\n".join(_definition(entry, "") for entry in own if not entry.needs),
                *(undeclared.pop(name) for name in list(undeclared) if name in needs),
                *_sections([entry for entry in own if entry.needs], sections),
                *chapter.paragraphs,
            ]
        return "\n\n".join(filter(None, [*parts, *map(comment, self._left_out)])) + "\n"


def _market_class() -> str:
    fields = {f"  {each.head} : {readable_type(each)};": gloss for each, gloss in MARKET.items()}
    width = max(map(len, fields))
    lines = [
        f"{field:{width}} {comment(gloss, ' ' * (width + 1)).lstrip()}"
        for field, gloss in fields.items()
    ]
    return "\n".join([comment(_ABOUT_MARKETS), "Class market := {", *lines, "}."])


def _cited_class(symbols: Mapping[Symbol, str]) -> str:
    lines = [f"  {name} : {readable_type(symbol)};" for symbol, name in symbols.items()]
    heading = comment("Any functions at all. Only a hypothesis, further down, says more of them.")
    return "\n".join([heading, "Class cited := {", *lines, "}."])


def _sections(entries: Sequence[Entry], numbers: Iterator[int]) -> Iterator[str]:
    """A definition can be applied to another instance only once its own section has ended."""
    sections: list[list[Entry]] = []
    for entry in entries:
        if not sections or any(each.name in entry.elsewhere for each in sections[-1]):
            sections.append([])
        sections[-1].append(entry)
    for section in sections:
        name, needs = f"Part{next(numbers)}", {each for entry in section for each in entry.needs}
        context = " ".join(f"{{{k} : {kind}}}" for k, kind in _CLASSES.items() if k in needs)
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
