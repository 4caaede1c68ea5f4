"""A refutation as Coq text for Checker.v, about numbered atoms and not about any one step."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from highway_verify.coq.subterms import is_builtin
from highway_verify.kernel.terms import BOOL, INT, REAL, Sort, Term
from highway_verify.theories.syntax import real

from .clauses import Arithmetic, Clause, Gate, Given, Resolved, Summand
from .facts import Fact
from .formulas import parts_of
from .polynomials import is_comparison
from .search import Search

_CONSTRUCTORS = {
    "true": "Top",
    "not": "Not",
    "and": "And",
    "or": "Or",
    "=>": "Imp",
    "=": "Iff",
    "+": "Add",
    "-": "Sub",
    "*": "Mul",
    "to_real": "OfZ",
}
_COMPARISONS = {"<": "Lt", "<=": "Le", "=": "Eq"}


@dataclass(frozen=True)
class Certificate:
    """`lemma` states and proves that the premises give the goal, whatever the `atoms` are.

    It has only the premises that it needs, and among them the `facts`.
    """

    lemma: str
    atoms: dict[Sort, list[Term]]
    premises: list[Term]
    facts: dict[Term, Fact]


def certificate(goal: Term, premises: Sequence[Term]) -> Certificate:
    search = Search(goal, premises)
    clauses, uses = _needed(search.refutation())
    given = [c.origin.premise for c in clauses if isinstance(c.origin, Given)]
    needed = [premise for premise in dict.fromkeys(given) if premise is not ~goal]
    writer = _Writer(search, goal, needed)
    statement = f"follows {listed(map(writer.term, needed))} {writer.term(goal)}"
    # A clause that is used once, and is no chain, is written where it is used.
    kept = [c for c in clauses if uses[c] != 1 or isinstance(c.origin, Resolved)]
    derivations = listed(map(writer.remembered, kept), ";\n  ")
    proof = f"check {listed(map(writer.term, writer.splits))} {derivations}"
    facts = {each: search.facts[each] for each in needed if each in search.facts}
    atoms = {sort: list(numbered) for sort, numbered in writer.atoms.items()}
    return Certificate(f"{statement}.\nProof. {proof}.\nQed.", atoms, needed, facts)


def listed(texts: Iterable[str], separator: str = "; ") -> str:
    return f"[{separator.join(texts)}]"


def _needed(empty: Clause) -> tuple[list[Clause], Counter[Clause]]:
    """The clauses behind the empty one, each after its sources, and how often each is used."""
    ordered: dict[Clause, None] = {}
    uses: Counter[Clause] = Counter()
    waiting = [empty]
    while waiting:
        origin = waiting[-1].origin
        sources = origin.chain if isinstance(origin, Resolved) else ()
        if missing := [source for source in sources if source not in ordered]:
            waiting += reversed(missing)
        elif (clause := waiting.pop()) not in ordered:
            ordered[clause] = None
            uses.update(sources)
    return list(ordered), uses


def _signed(number: int) -> str:
    return f"({number})" if number < 0 else str(number)


class _Writer:
    def __init__(self, search: Search, goal: Term, premises: Sequence[Term]) -> None:
        self.atoms: dict[Sort, dict[Term, int]] = {BOOL: {}, INT: {}, REAL: {}}
        self.splits: list[Term] = []
        self._formulas, self._premises = search.formulas.terms, [~goal, *premises]
        self._places: dict[Term, int] = {}
        self._subformulas = 0
        self._earlier: dict[Clause, int] = {}
        for formula in (goal, *premises):
            self._place(formula)

    def term(self, term: Term) -> str:
        head = term.head
        if isinstance(head, Fraction):
            return f"(Ratio {_signed(head.numerator)} {head.denominator})"
        if term.kind == "number" and isinstance(head, int):
            return f"(Int {_signed(head)})"
        if is_comparison(term):
            constructor = ("Z" if term.args[0].sort == INT else "R") + _COMPARISONS[str(head)]
        elif is_builtin(term, *_CONSTRUCTORS):
            constructor = _CONSTRUCTORS[str(head)]
        elif is_builtin(term, "ite") and term.sort == BOOL:
            constructor = "Ite"
        else:
            atoms = self.atoms[term.sort]
            number = atoms.setdefault(term, len(atoms) + 1)
            return f"({'Atom' if term.sort == BOOL else 'Var'} {number})"
        return f"({' '.join([constructor, *map(self.term, term.args)])})"

    def remembered(self, clause: Clause) -> str:
        text = self._derivation(clause)
        self._earlier[clause] = len(self._earlier)
        return text

    def _place(self, formula: Term) -> None:
        if not is_builtin(formula, "not"):
            self._subformulas += 1
            self._places.setdefault(formula, self._subformulas)
        for part in parts_of(formula):
            self._place(part)

    def _literal(self, literal: int) -> int:
        if (formula := self._formulas[abs(literal)]) not in self._places:
            self.splits.append(formula)
            self._place(formula)
        return self._places[formula] * (1 if literal > 0 else -1)

    def _derivation(self, clause: Clause) -> str:
        if clause in self._earlier:
            return f"Earlier {len(self._earlier) - 1 - self._earlier[clause]}"
        match clause.origin:
            case Given(premise):
                return f"Given {next(k for k, p in enumerate(self._premises) if p is premise)}"
            case Gate(formula, position):
                return f"Gate {self._literal(formula)} {position}"
            case Resolved(chain):
                return " ;; ".join(map(self._derivation, chain))
            case Arithmetic(summands):
                return self._arithmetic(summands)

    def _arithmetic(self, summands: Sequence[Summand]) -> str:
        facts = list(dict.fromkeys(fact for summand in summands for fact in summand.facts))
        named = listed(str(self._literal(fact)) for fact in facts)
        if all(len(s.facts) == 1 and s.squared is None and s.times is None for s in summands):
            return f"Linear {named} {listed(str(summand.weight) for summand in summands)}"

        def written(summand: Summand) -> str:
            extra = {"Square": summand.squared, "Any": summand.times}
            factors = [f"Fact {facts.index(fact)}" for fact in summand.facts]
            factors += [f"{k} {self.term(real(t))}" for k, t in extra.items() if t is not None]
            return f"({summand.weight}, {listed(factors)})"

        return f"Products {named} {listed(map(written, summands))}"
