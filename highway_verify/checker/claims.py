"""Whether each claim of an export has the evidence that its verdict needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from . import record as known
from .claim_counterexample import KIND as CLAIM_KIND
from .claim_counterexample import check_claim_counterexample
from .counterexample import check_counterexample
from .derivation import Derivation
from .errors import Rejected
from .export_files import plain, read_within
from .fields import load_json, record, sequence
from .mathematics import written

_OPTIONAL = ("step", "statement", "counterexamples", "conditional_on")
_DECIDED = ("proved", "conditional", "refuted")


@dataclass(frozen=True)
class Export:
    """`cited` has, by step, the axioms other than the six foundations."""

    folder: Path
    derivation: Derivation
    symbols: known.Symbols
    cited: known.Symbols

    def check_claims(self, values: Sequence[object]) -> list[str]:
        claims = [
            record(value, "a claim", ("id", "says", "verdict"), _OPTIONAL) for value in values
        ]
        verdicts: dict[str, str] = {}
        for claim in claims:
            if (name := plain(claim["id"])) in verdicts:
                raise Rejected(f"the id {name} is given twice")
            verdicts[name] = plain(claim["verdict"])
        lines = [line for claim in claims for line in self._check(claim)]
        for axiom in self.cited.values():
            self.derivation.in_full(axiom["statement"], "an axiom")
            known.require_honest_axiom({**axiom, "name": plain(axiom["name"])}, self.symbols)
        lacking = [name for name in known.paper_statements() if verdicts.get(name) not in _DECIDED]
        if lacking:
            lines.append(f"Statements of the paper that this export lacks: {', '.join(lacking)}.")
        return lines

    def _check(self, claim: known.Entry) -> list[str]:
        name, verdict = plain(claim["id"]), plain(claim["verdict"])
        counterexamples = sequence(claim.get("counterexamples", []), name)
        if verdict == "refuted":
            if not counterexamples:
                raise Rejected(f"{name} is called refuted, and has no counterexample")
            found = (self._counterexample(each, name) for each in counterexamples)
            return [f"{name}: refuted. {each}" for each in found]
        if verdict not in _DECIDED:
            return [f"{name}: {verdict}, which has nothing to re-check."]
        if "step" not in claim or "statement" not in claim or counterexamples:
            raise Rejected(f"{name} is called {verdict}, and needs a proof and no counterexample")
        fact = self.derivation.fact(claim["step"], name)
        # Read without the table of terms, so that the text shows every symbol that it uses.
        if fact.statement is not self.derivation.in_full(claim["statement"], name):
            raise Rejected(f"the step that {name} names proves something else")
        assumed = sorted(plain(self.cited[k]["name"]) for k in fact.axioms if k in self.cited)
        if assumed and verdict == "proved":
            raise Rejected(f"{name} is called proved, and assumes {', '.join(assumed)}")
        line = f"{name}: {verdict}{_cause(claim, assumed)}."
        if not known.is_built_in(name):
            return [line, f"  It is not built in, and states: {written(fact.statement)}"]
        allowed = known.require_recorded_statement(name, claim["statement"], self.symbols)
        if extra := [axiom for axiom in assumed if axiom not in allowed]:
            raise Rejected(f"{name} assumes {', '.join(extra)}, which this id does not cite")
        return [line]

    def _counterexample(self, value: object, claim: str) -> str:
        entry = record(value, f"a counterexample of {claim}", ("file", "sha256"))
        file = plain(entry["file"])
        if sha256(read_within(self.folder, file)).hexdigest() != entry["sha256"]:
            raise Rejected(f"{file} is not the file that the manifest lists")
        data = load_json(self.folder / file)
        fields = data if isinstance(data, dict) else {}
        try:
            if known.is_built_in(claim):
                known.require_recorded_refutation(claim, fields)
            if fields.get("kind") == CLAIM_KIND:
                if fields.get("claim") != claim:
                    raise Rejected(f"it is not about {claim}")
                return check_claim_counterexample(data)
            if ":" in str(fields.get("algorithm")) and not fields.get("plan"):
                raise Rejected("it is not about a built-in algorithm, and has no plan")
            return check_counterexample(data)
        except Rejected as error:
            raise Rejected(f"{file}: {error}") from None

    def assumptions(self, claims: Sequence[known.Entry]) -> Iterator[str]:
        """Each cited axiom, and each definition of a user's own that a statement or axiom uses."""
        for step, axiom in self.cited.items():
            yield f"Cited, and not checked: {plain(axiom['name'])}: {plain(axiom['meaning'])}."
            yield f"  It states: {written(self.derivation.facts[step].statement)}"
        own = [claim for claim in claims if not known.is_built_in(claim["id"])]
        texts = [entry.get("statement") for entry in (*own, *self.cited.values())]
        for name in known.symbols_in((t for t in texts if isinstance(t, str)), self.symbols):
            if not known.is_recorded_symbol(name, self.symbols):
                equation = self.derivation.facts.get(f"definition of {name}")
                meaning = written(equation.statement) if equation else f"{name} has no definition"
                yield f"Not a built-in definition: {meaning}"


def _cause(claim: known.Entry, assumed: Sequence[str]) -> str:
    if assumed:
        return f" on {', '.join(assumed)}"
    if claim["verdict"] != "conditional":
        return ""
    named = ", ".join(map(plain, sequence(claim.get("conditional_on", []), "'conditional_on'")))
    return f" on {named or 'a claim that its author lists'}, though its proof assumes nothing"
