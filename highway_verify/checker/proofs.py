"""Re-check the folder that `audit --export` writes."""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any

from . import foundations, solvers
from .claim_counterexample import KIND as CLAIM_KIND
from .claim_counterexample import check_claim_counterexample
from .counterexample import check_counterexample
from .derivation import Derivation, Obligation
from .errors import Rejected, Undecided, Unreadable
from .fields import MAX_BYTES, brief, check_format, load_json, record, sequence, string

_PARTS = ("symbols", "terms", "steps", "claims")


def check_export(folder: Path, solver: str | None = None) -> list[str]:
    """What was verified, line by line. Raises `Rejected`, `Unreadable` or `Undecided`."""
    if solver and not solvers.installed(solver):
        extra = "'.[cvc5]'" if solver == "cvc5" else "."
        raise Unreadable(
            f"{solver} is missing. In a clone of highway-verify, run: pip install {extra}"
        )
    manifest = load_json(folder / "manifest.json")
    check_format(manifest)
    record(manifest, "the manifest", ("format", "kind", *_PARTS), ("paper", "versions"))
    if manifest["kind"] != "audit-evidence":
        raise Unreadable(f"the manifest's kind is {brief(manifest['kind'])}, not 'audit-evidence'")
    symbols, terms, steps, claims = (sequence(manifest[part], repr(part)) for part in _PARTS)

    derivation = Derivation()
    try:
        for symbol in symbols:
            derivation.introduce(symbol)
        for term in terms:
            derivation.table.append(derivation.term(term, "an entry of 'terms'"))
        for step in steps:
            derivation.derive(step)
    except RecursionError:
        raise Unreadable("a term of the manifest is nested too deeply") from None
    for obligation in derivation.obligations:
        if _read(folder, obligation.file).replace(b"\r\n", b"\n") != obligation.script.encode():
            raise Rejected(f"{obligation.file} is not the step that the manifest needs")

    cited = {step["id"]: step for step in steps if step["rule"] == "axiom"}
    if foundations.symbols_are_standard(symbols):
        cited = {
            k: step for k, step in cited.items() if step["statement"] not in foundations.AXIOMS
        }
    lines = [line for claim in claims for line in _check_claim(claim, folder, derivation, cited)]
    if not any(claim["verdict"] in ("proved", "conditional", "refuted") for claim in claims):
        raise Undecided("the export holds no proof and no counterexample")
    lines += _solve(derivation.obligations, solver)
    lines += [
        f"Cited, and not checked: {_plain(s['name'])}: {_plain(s['meaning'])}."
        for s in cited.values()
    ]
    return [*lines, "Not checked: that each formal statement means what its claim says in words."]


def _plain(value: object) -> str:
    return "".join(c if c.isprintable() else "?" for c in string(value, "a name or description"))


def _read(folder: Path, name: str) -> bytes:
    path = folder / _plain(name)
    if not path.resolve().is_relative_to(folder.resolve()) or not path.is_file():
        raise Rejected(f"{_plain(name)} is missing from {folder}")
    if path.stat().st_size > MAX_BYTES:
        raise Unreadable(f"{path} is over the limit of {MAX_BYTES // 2**20} MB")
    return path.read_bytes()


def _check_claim(
    value: object, folder: Path, derivation: Derivation, cited: Mapping[str, Any]
) -> list[str]:
    claim = record(
        value, "a claim", ("id", "says", "verdict"), ("step", "statement", "counterexamples")
    )
    name, verdict = _plain(claim["id"]), _plain(claim["verdict"])
    counterexamples = sequence(claim.get("counterexamples", []), name)
    if verdict == "refuted":
        if not counterexamples:
            raise Rejected(f"{name} is called refuted, and has no counterexample")
        return [
            f"{name}: refuted. {_check_counterexample(c, name, folder)}" for c in counterexamples
        ]
    if verdict not in ("proved", "conditional"):
        return [f"{name}: {verdict}, which has nothing to re-check."]
    if "step" not in claim or "statement" not in claim or counterexamples:
        raise Rejected(f"{name} is called {verdict}, and needs a proof and no counterexample")
    fact = derivation.fact(claim["step"], name)
    if fact.statement is not derivation.statement(claim["statement"], name):
        raise Rejected(f"the step that {name} names proves something else")
    assumed = ", ".join(
        sorted(_plain(cited[axiom]["name"]) for axiom in fact.axioms if axiom in cited)
    )
    if assumed and verdict == "proved":
        raise Rejected(f"{name} is called proved, and assumes {assumed}")
    return [f"{name}: {verdict}{f' on {assumed}' if assumed else ''}."]


def _check_counterexample(value: object, claim: str, folder: Path) -> str:
    entry = record(value, f"a counterexample of {claim}", ("file", "sha256"))
    file = _plain(entry["file"])
    if sha256(_read(folder, file).replace(b"\r\n", b"\n")).hexdigest() != entry["sha256"]:
        raise Rejected(f"{file} is not the file that the manifest lists")
    data = load_json(folder / file)
    try:
        if isinstance(data, dict) and data.get("kind") == CLAIM_KIND:
            if data.get("claim") != claim:
                raise Rejected(f"it is not about {claim}")
            return check_claim_counterexample(data)
        if isinstance(data, dict) and ":" in str(data.get("algorithm")):
            raise Rejected("it is not about a built-in algorithm")
        return check_counterexample(data)
    except Rejected as error:
        raise Rejected(f"{file}: {error}") from None


def _solve(obligations: Sequence[Obligation], asked: str | None) -> list[str]:
    """A step that the first solver leaves open goes to Z3, and is reported by name."""
    if not obligations:
        return []
    solver = asked or ("cvc5" if solvers.installed("cvc5") else "z3")
    if not solvers.installed(solver):
        raise Undecided("the solver steps need cvc5 or Z3, and neither is installed")
    can_fall_back = asked is None and solver == "cvc5" and solvers.installed("z3")
    left_to_z3 = []
    with solvers.running_solvers() as running:
        for step in obligations:
            answer = running.ask(solver, step.script)
            if answer == "unknown" and can_fall_back:
                answer = running.ask("z3", step.script)
                left_to_z3.append(f"cvc5 left open, and Z3 confirmed: {_plain(step.name)}.")
            if answer == "sat":
                raise Rejected(
                    f"{_plain(step.name)} ({step.file}) does not follow from its premises"
                )
            if answer != "unsat":
                raise Undecided(f"no solver decided {_plain(step.name)} ({step.file})")
    done = len(obligations) - len(left_to_z3)
    summary = f"{solvers.described(solver)} confirmed {done} of {len(obligations)} solver steps."
    if solver == "z3" and not asked:
        summary += " For a second solver, run in a clone of highway-verify: pip install '.[cvc5]'"
    return [summary, *left_to_z3]
