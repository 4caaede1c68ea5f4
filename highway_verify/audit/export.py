"""Writes an audit's proofs and counterexamples to a folder that `check` can verify."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any, cast

from highway_verify.audit.results import PAPER, PAPER_VERSION, Report, Result
from highway_verify.audit.term_text import TermTable, sort_text, term_text
from highway_verify.audit.versions import versions
from highway_verify.files.atomic import write_atomically
from highway_verify.files.strict_json import FORMAT
from highway_verify.kernel.rules import DEFINITIONS, Recursion, Theorem
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.errors import InputError
from highway_verify.theories.proving import ancestry
from highway_verify.theories.syntax import subterms

KIND = "audit-evidence"
_OUR_FILES = ("steps/[0-9][0-9][0-9][0-9]*.smt2", "counterexamples/*.[0-9]*.json")


def require_exportable(folder: Path) -> None:
    """Refuse, before any work is done, to write among files that are not an earlier export."""
    try:
        if not folder.exists() or not any(folder.iterdir()):
            return
        manifest = folder / "manifest.json"
        if manifest.is_file() and f'"kind": "{KIND}"'.encode() in manifest.read_bytes()[:200]:
            return
    except OSError as error:
        raise InputError(f"cannot export to {folder}: {error.strerror}") from None
    raise InputError(f"cannot export to {folder}: it holds files, and is not an earlier export")


def export(report: Report, folder: Path) -> None:
    require_exportable(folder)
    files = export_files(report)
    try:
        for name in ("steps", "counterexamples"):
            (folder / name).mkdir(parents=True, exist_ok=True)
        # The manifest goes first, so that an interrupted export is known as one and is rejected.
        for name, text in files.items():
            write_atomically(folder / name, text)
        for path in (path for pattern in _OUR_FILES for path in folder.glob(pattern)):
            if path.relative_to(folder).as_posix() not in files:
                path.unlink()
    except OSError as error:
        raise InputError(f"cannot export to {folder}: {error.strerror}") from None


def export_files(report: Report) -> dict[str, str]:
    """The text of each file, by its path within the folder."""
    files = {"manifest.json": ""}
    theorems = [result.theorem for result in report.results if result.theorem]
    steps = [step for step in ancestry(*theorems) if step.rule != "definition"]
    symbols = _symbols([term for step in ancestry(*theorems) for term in _terms(step)])
    ids = {DEFINITIONS[s]: f"definition of {s.name}" for s in symbols if s in DEFINITIONS}
    ids |= {step: f"{number:04}" for number, step in enumerate(steps, 1)}
    table = TermTable()
    manifest = {
        "format": FORMAT,
        "kind": KIND,
        "paper": f"{PAPER} ({PAPER_VERSION})",
        "versions": versions(),
        "claims": [_claim(result, ids, files) for result in report.results],
        "symbols": [_symbol(symbol) for symbol in symbols],
        "steps": [_step(step, ids, table, files) for step in steps],
        "terms": table.entries,
    }
    files["manifest.json"] = json.dumps(manifest, indent=1) + "\n"
    return files


def _terms(step: Theorem) -> Iterator[Term]:
    yield step.statement
    yield from cast(Mapping[Term, Term], step.given.get("values", {})).values()
    for change in cast(Sequence[Mapping[Term, Term]], step.given.get("assuming", ())):
        yield from change.values()


def _symbols(terms: Sequence[Term]) -> list[Symbol]:
    """Each symbol after those that its definition uses."""
    ordered: dict[Symbol, None] = {}

    def visit(*roots: Term, defining: Symbol | None = None) -> None:
        for symbol in (term.head for term in subterms(*roots)):
            if isinstance(symbol, Symbol) and symbol not in ordered and symbol is not defining:
                if symbol in DEFINITIONS:
                    visit(DEFINITIONS[symbol].statement, defining=symbol)
                ordered[symbol] = None

    visit(*terms)
    return list(ordered)


def _symbol(symbol: Symbol) -> dict[str, Any]:
    if symbol not in DEFINITIONS:
        takes = [sort_text(sort) for sort in symbol.parameters]
        return {"name": symbol.name, "takes": takes, "gives": sort_text(symbol.sort)}
    given = DEFINITIONS[symbol].given
    entry = {
        "name": symbol.name,
        "parameters": [term_text(p) for p in cast(Sequence[Term], given["parameters"])],
        "body": term_text(cast(Term, given["body"])),
    }
    if not isinstance(recursion := given["recursion"], Recursion):
        return entry
    return entry | {
        "previous": term_text(recursion.previous),
        "varying": [term_text(p) for p in recursion.varying],
        "step": term_text(recursion.step),
    }


def _values(values: object, table: TermTable) -> dict[str, str]:
    pairs = cast(Mapping[Term, Term], values).items()
    return dict(sorted((term_text(old), table.text(new)) for old, new in pairs))


def _step(
    step: Theorem, ids: Mapping[Theorem, str], table: TermTable, files: dict[str, str]
) -> dict[str, Any]:
    entry = {"id": ids[step], "rule": step.rule, "premises": [ids[p] for p in step.premises]}
    if step.rule == "instance":
        return entry | {"values": _values(step.given["values"], table)}
    write = term_text if step.rule == "axiom" else table.text
    entry |= {"name": step.name, "statement": write(step.statement)}
    if step.rule == "axiom":
        return entry | {"meaning": step.given["meaning"]}
    if step.rule == "induction":
        changes = cast(Sequence[object], step.given["assuming"])
        on = term_text(cast(Term, step.given["on"]))
        return entry | {"on": on, "assuming": [_values(change, table) for change in changes]}
    label = re.sub("[^a-z0-9]+", "-", step.name.lower()).strip("-")[:60]
    file = f"steps/{ids[step]}-{label}.smt2"
    files[file] = str(step.given["script"])
    return entry | {"file": file}


def _claim(result: Result, ids: Mapping[Theorem, str], files: dict[str, str]) -> dict[str, Any]:
    claim = result.claim
    entry: dict[str, Any] = {"id": claim.id, "says": claim.statement, "verdict": result.verdict}
    if result.theorem and result.verdict in ("proved", "conditional"):
        entry |= {"step": ids[result.theorem], "statement": term_text(result.theorem.statement)}
    if result.conditional_on:
        entry["conditional_on"] = list(result.conditional_on)
    for number, counterexample in enumerate(result.counterexamples, 1):
        file = f"counterexamples/{claim.id}.{number}.json"
        files[file] = json.dumps(counterexample.to_json(), indent=1) + "\n"
        digest = sha256(files[file].encode()).hexdigest()
        entry.setdefault("counterexamples", []).append({"file": file, "sha256": digest})
    return entry
