"""The kernel's derivations as Coq lemmas, rule by rule, about terms in their generated form."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import cast

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Symbol, Term, substitute, variable
from highway_verify.theories.foundations import FOUNDATIONS
from highway_verify.theories.proving import ancestry
from highway_verify.theories.syntax import Implies

from .certificates.congruence import differences, with_arguments
from .certificates.facts import Fact
from .certificates.writing import listed
from .comments import comment
from .generated import (
    EQUALS,
    LETTERS,
    GeneratedForm,
    Unknown,
    any_value,
    applied,
    binders,
    function,
    name_of,
    parts_of_definition,
    type_of,
    undefined,
)
from .solver_steps import certificate_of, needed_by
from .subterms import in_order


@cache
def cited_by(theorem: Theorem) -> tuple[Theorem, ...]:
    """The axioms under a theorem that Coq cannot prove, and so has as hypotheses."""
    if theorem.rule == "axiom" and theorem not in FOUNDATIONS:
        return (theorem,)
    return tuple(dict.fromkeys(axiom for each in theorem.premises for axiom in cited_by(each)))


def undefined_in(theorem: Theorem) -> list[Symbol]:
    return undefined(theorem.statement, *(axiom.statement for axiom in cited_by(theorem)))


class Derivation:
    """`lemmas` is in order. Each needs only those before it, and `steps`, which need nothing."""

    def __init__(self, theorems: Sequence[Theorem]) -> None:
        self.steps: dict[str, str] = {}
        self.form = GeneratedForm()
        # What the proof being written has mentioned so far.
        self._symbols: dict[Symbol, None] = {}
        self._variables: set[Term] = set()
        needed = needed_by(theorems)
        order = [each for each in ancestry(*theorems) if each.rule != "instance"]
        self._names = {theorem: f"lemma{k}" for k, theorem in enumerate(order, 1)}
        self.lemmas = [self._lemma(each) for each in order if each in needed]

    def use(self, theorem: Theorem, values: Mapping[Term, Term] | None = None) -> str:
        """A proof of the theorem with these values for its variables."""
        values = values or {}
        if theorem.rule == "instance":
            (general,), given = theorem.premises, cast(Mapping[Term, Term], theorem.given["values"])
            variables = general.statement.variables
            return self.use(general, {v: substitute(given.get(v, v), values) for v in variables})
        self._symbols |= dict.fromkeys(undefined(theorem.statement))
        return applied(
            self._names[theorem],
            [
                *map(name_of, undefined_in(theorem)),
                *map(self.hypothesis, cited_by(theorem)),
                *(self._text(values.get(v, v)) for v in in_order(theorem.statement.variables)),
            ],
        )

    def hypothesis(self, axiom: Theorem) -> str:
        return f"{self._names[axiom]}_holds"

    def closed(self, proof: Callable[[], str], bound: Iterable[Unknown]) -> str:
        """The proof, with any value for each unknown that it mentions and does not depend on."""
        self._symbols, self._variables = {}, set()
        text = proof()
        mentioned: list[Unknown] = [*self._symbols, *in_order(self._variables)]
        loose = dict.fromkeys(mentioned)
        for each in bound:
            loose.pop(each, None)
        return f"({' '.join([*map(any_value, loose), text])})"

    def _text(self, term: Term) -> str:
        self._symbols |= dict.fromkeys(undefined(term))
        self._variables |= term.variables
        return self.form.text(term)

    def holds(self, statement: Term, for_all: Sequence[Term] = ()) -> str:
        return f"forall{binders(for_all)}, " * bool(for_all) + f"{self.form.text(statement)} = true"

    def _lemma(self, theorem: Theorem) -> str:
        symbols, variables = undefined_in(theorem), in_order(theorem.statement.variables)
        hypotheses = "".join(
            f" ({self.hypothesis(a)} : {self.holds(a.statement, in_order(a.statement.variables))})"
            for a in cited_by(theorem)
        )
        rules = {
            "solver": self._solver_step,
            "induction": self._induction,
            "definition": self._equation,
            "axiom": self._axiom,
        }
        proof = self.closed(lambda: rules[theorem.rule](theorem), [*symbols, *variables])
        return (
            f"{comment(theorem.name)}\n"
            f"Lemma {self._names[theorem]}{binders(symbols)}{hypotheses}{binders(variables)} :\n"
            f"  {self.holds(theorem.statement)}.\nProof. exact_no_check {proof}. Qed."
        )

    def _solver_step(self, theorem: Theorem) -> str:
        found, premises = certificate_of(theorem), {p.statement: p for p in theorem.premises}
        name = self.steps.setdefault(found.lemma, f"step{len(self.steps) + 1}")
        atoms = [listed(map(self._text, terms)) for terms in found.atoms.values()]
        proofs = (
            self._fact(found.facts[each]) if each in found.facts else self.use(premises[each])
            for each in found.premises
        )
        return "\n  ".join([name, *atoms, *proofs])

    def _fact(self, fact: Fact) -> str:
        one, other = fact
        letter = LETTERS[one.sort.result]
        if other is None:
            lemma = f"picked_{letter}" if one.head == "ite" else "floored"
            return applied(lemma, map(self._text, one.args))
        proof, pairs = f"(equal_{letter} {self._text(one)})", differences(one, other)
        taken = {v.head for v in one.variables | other.variables}
        fresh = next(name for k in range(len(taken) + 1) if (name := f"z{k}") not in taken)
        for done, (old, new) in enumerate(pairs):
            hole = variable(fresh, old.sort)
            arguments = [*(p[1] for p in pairs[:done]), hole, *(p[0] for p in pairs[done + 1 :])]
            claim = one == with_arguments(one, other, arguments)
            for left, right in pairs[:done]:
                claim = Implies(left == right, claim)
            motive = function([hole], self.form.text(claim))
            ends = [self._text(old), self._text(new)]
            proof = applied(f"rewrite_{LETTERS[old.sort.result]}", [motive, *ends, proof])
        return proof

    def _induction(self, theorem: Theorem) -> str:
        on, (base, step) = cast(Term, theorem.given["on"]), theorem.premises
        claim, size = theorem.statement.args[1], name_of(on)
        others = in_order(claim.variables - {on})
        hypothesis = "natural"
        for change in cast(Sequence[Mapping[Term, Term]], theorem.given["assuming"]):
            earlier = applied("earlier", (self._text(change.get(v, v)) for v in others))
            hypothesis = f"(both {hypothesis} {earlier})"
        stepped = function(others, f"detach {self.use(step)} {hypothesis}")
        arguments = [
            function([on], self.holds(claim, others)),
            function(others, self.use(base)),
            f"(fun {size} natural earlier => {stepped})",
            *(size, "natural", *map(name_of, others)),
        ]
        return f"assume (fun natural => {applied('by_induction', arguments)})"

    def _equation(self, theorem: Theorem) -> str:
        defined = theorem.statement.args[0]
        parameters, body, recursion = parts_of_definition(cast(Symbol, defined.head))
        reflexive = f"equal_{LETTERS[body.sort.result]}"
        if not recursion:
            return f"{reflexive} {self.form.text(defined)}"
        size, varying = parameters[-1], recursion.varying
        at_varying = applied("value", map(name_of, varying))
        arguments = [
            EQUALS[body.sort.result],
            f"(fun value : {type_of(recursion.previous)} => {at_varying})",
            function([size, *varying], self.form.text(body)),
            self.form.step(size, recursion),
        ]
        return applied("recur_equation", [*arguments, name_of(size), reflexive])

    def _axiom(self, theorem: Theorem) -> str:
        proved = theorem in FOUNDATIONS
        lemma = theorem.name.replace("-", "_") if proved else self.hypothesis(theorem)
        return applied(lemma, map(name_of, in_order(theorem.statement.variables)))
