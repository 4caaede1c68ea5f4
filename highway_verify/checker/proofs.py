"""Re-check the folder that `audit --export` writes."""

from collections.abc import Sequence
from pathlib import Path

from . import foundations, solvers
from .claims import Export
from .derivation import Derivation, Obligation
from .errors import Rejected, Undecided, Unreadable
from .export_files import plain, read_within
from .fields import brief, check_format, load_json, record, sequence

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
        if read_within(folder, obligation.file) != obligation.script.encode():
            raise Rejected(f"{obligation.file} is not the step that the manifest needs")

    cited = {step["id"]: step for step in steps if step["rule"] == "axiom"}
    if foundations.symbols_are_standard(symbols):
        cited = {
            k: step for k, step in cited.items() if step["statement"] not in foundations.AXIOMS
        }
    export = Export(folder, derivation, {symbol["name"]: symbol for symbol in symbols}, cited)
    lines = export.check_claims(claims)
    if not any(claim["verdict"] in ("proved", "conditional", "refuted") for claim in claims):
        raise Undecided("the export holds no proof and no counterexample")
    return [
        *lines,
        *_solve(derivation.obligations, solver),
        *export.assumptions(claims),
        "Each built-in id has the statement or the bound that the checker records for it.",
        "Not checked: that each formal statement means what its claim says in words.",
    ]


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
                left_to_z3.append(f"cvc5 left open, and Z3 confirmed: {plain(step.name)}.")
            if answer == "sat":
                raise Rejected(
                    f"{plain(step.name)} ({step.file}) does not follow from its premises"
                )
            if answer != "unsat":
                raise Undecided(f"no solver decided {plain(step.name)} ({step.file})")
    done = len(obligations) - len(left_to_z3)
    summary = f"{solvers.described(solver)} confirmed {done} of {len(obligations)} solver steps."
    if solver == "z3" and not asked:
        summary += " For a second solver, run in a clone of highway-verify: pip install '.[cvc5]'"
    return [summary, *left_to_z3]
