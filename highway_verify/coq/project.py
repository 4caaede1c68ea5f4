"""The files of the Coq project, and how they get to a folder."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files as package_files
from pathlib import Path

from highway_verify.audit.results import Report, Result
from highway_verify.files.atomic import write_atomically
from highway_verify.kernel.terms import Symbol
from highway_verify.model.errors import InputError
from highway_verify.model.plain_data import instance_to_json
from highway_verify.proofs.definitions.notions import MARKET
from highway_verify.theories.foundations import LN

from .comments import comment
from .derivation import Derivation
from .generated import GeneratedForm, symbols_under, undefined
from .refutations import Refutation, refutations_of
from .statements.bridge import definitions_agree, disproved, proved
from .statements.document import Document
from .statements.naming import free_name

# The solver steps need nothing of each other, so they are dealt into files to check side by side.
_STEP_FILES = [f"Steps{k}" for k in range(1, 5)]
# Each file after those it needs, with the numbers that it reads the kernel's reals as.
_NEEDS = {
    "Logic": [],
    "Checker": ["Logic"],
    **{name: ["Logic", "Checker"] for name in _STEP_FILES},
    "Foundations": ["Logic"],
    "Terms": ["Logic"],
    "Derivation": ["Foundations", "Logic", "Checker", *_STEP_FILES, "Terms"],
    "Statements": [],
    "Agreement": ["Logic", "Statements"],
    "Bridge": ["Logic", "Agreement", "Terms", "Derivation"],
    "Refutations": ["Logic", "Agreement"],
    "Theorems": ["Bridge", "Refutations"],
}


@dataclass(frozen=True)
class Project:
    """`files` has each file's text by its name. `left_out` are the claims without a theorem."""

    files: Mapping[str, str]
    theorems: Sequence[str]
    left_out: Sequence[str]


def require_own_folder(folder: Path) -> None:
    """Refuse, before any work is done, to write among files that are not an earlier project."""
    mark, makefile = _library("Makefile.in").encode().splitlines()[0], folder / "Makefile"
    try:
        if not folder.exists() or not any(folder.iterdir()):
            return
        if makefile.is_file() and makefile.read_bytes().startswith(mark):
            return
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    raise InputError(f"cannot write to {folder}: it holds files, and is not an earlier Coq project")


def write_project(project: Project, folder: Path) -> None:
    """The Makefile goes first, since it marks the folder. What is unchanged need not be rebuilt."""
    require_own_folder(folder)
    for name, text in project.files.items():
        if not (path := folder / name).is_file() or path.read_bytes() != text.encode():
            write_atomically(path, text)


def project_of(report: Report, progress: Callable[[str], None] = lambda _: None) -> Project:
    results = report.results
    true = {
        result.claim.id: result.theorem
        for result in results
        if result.theorem and result.verdict in ("proved", "conditional")
    }
    false = {r.claim.id: list(refutations_of(r)) for r in results if r.verdict == "refuted"}
    if not true and not any(false.values()):
        raise InputError("there is nothing for Coq to check: none of these claims has a theorem")
    names = _names(true, false)
    form, document = GeneratedForm(), Document(list(names.values()))
    derivation = Derivation(true, form, progress)
    proofs: dict[str, str] = {}
    disproofs: dict[str, str] = {}
    for result in results:
        if theorem := true.get(claim := result.claim.id):
            stated = document.theorem(names[claim], _words(result), theorem)
            proofs[stated.name] = proved(document, derivation, stated, theorem)
        for each in false.get(claim, ()):
            negation = names[_key(claim, each)]
            stated = document.refuted(negation, _words(result, each.reading), each.statement)
            instance = comment(f"On {json.dumps(instance_to_json(each.instance))}")
            disproofs[negation] = f"{instance}\n  {disproved(document, stated, each.values)}"
    texts = _texts(document, derivation, form, proofs, disproofs)
    rules = "".join(f"{k}.vo: {' '.join(f'{n}.vo' for n in v)}\n" for k, v in _NEEDS.items() if v)
    files = {"Makefile": _library("Makefile.in") + rules, "_CoqProject": "-R . Highway\n"}
    files |= {f"{name}.v": texts.get(name) or _library(f"{name}.v") for name in _NEEDS}
    left_out = [r.claim.id for r in results if r.claim.id not in true and not false.get(r.claim.id)]
    return Project(files, [*proofs, *disproofs], left_out)


def _library(name: str) -> str:
    return (package_files(__package__) / "library" / name).read_text(encoding="utf-8")


def _key(claim: str, refutation: Refutation) -> str:
    """It has spaces, which no claim's id has."""
    return " ".join(filter(None, [claim, refutation.reading, "is false"]))


def _names(true: Iterable[str], false: Mapping[str, Sequence[Refutation]]) -> dict[str, str]:
    keys = [_key(claim, each) for claim, found in false.items() for each in found]
    names: dict[str, str] = {}
    for key in (*true, *keys):
        names[key] = free_name(key, {*names.values(), *(str(each.head) for each in MARKET)})
    return names


def _words(result: Result, reading: str = "") -> str:
    claim = result.claim
    if reading:
        return f"{claim.id} is false under the reading {reading} too."
    verdict = " is false. It says:" if result.verdict == "refuted" else "."
    return f"{claim.id}{verdict} {claim.statement}"


def _texts(
    document: Document,
    derivation: Derivation,
    form: GeneratedForm,
    proofs: Mapping[str, str],
    disproofs: Mapping[str, str],
) -> dict[str, str]:
    vocabulary, rational = document.vocabulary, GeneratedForm()
    defined = [each for each in vocabulary.entries if isinstance(each, Symbol)]
    computable = [s for s in defined if LN not in symbols_under(s) and not undefined(s)]
    over_reals = list(definitions_agree(vocabulary, form, defined))
    over_rationals = list(definitions_agree(vocabulary, rational, computable if disproofs else []))
    steps = [f"Lemma {name} : {lemma}" for lemma, name in derivation.steps.items()]
    bodies = {
        **{name: steps[k :: len(_STEP_FILES)] for k, name in enumerate(_STEP_FILES)},
        "Terms": form.definitions,
        "Derivation": list(derivation.lemmas.values()),
        "Bridge": [*over_reals, *_lemmas(proofs)],
        "Refutations": [
            "Notation ln_ok agreement := (ln_one_ok agreement eq_refl).",
            *(*rational.definitions, *over_rationals, *_lemmas(disproofs)),
        ],
    }
    texts = {name: "\n".join([_heading(name), *body, ""]) for name, body in bodies.items()}
    statements = document.text(_library("Preamble.v"))
    return texts | {"Statements": statements, "Theorems": _theorems(proofs, disproofs)}


def _heading(name: str) -> str:
    numbers = "OverRationals" if name == "Refutations" else "OverReals"
    return (
        "(* Generated by highway-verify. Nothing here need be read or trusted: Coq checks it. *)\n"
        f"Require Import List {' '.join(_NEEDS[name])}.\n"
        f"Import {numbers} ListNotations.\nOpen Scope Z_scope."
    )


def _lemmas(proofs: Mapping[str, str]) -> Iterable[str]:
    for number, (name, tactics) in enumerate(proofs.items(), 1):
        yield f"Lemma claim{number} : Statements.{name}.\nProof.\n  {tactics}\nQed."


def _theorems(proofs: Iterable[str], disproofs: Iterable[str]) -> str:
    lines = [
        "(* Each statement of Statements.v holds. *)",
        "Require Statements Bridge Refutations.",
        "",
    ]
    for file, names in (("Bridge", proofs), ("Refutations", disproofs)):
        for number, name in enumerate(names, 1):
            lines.append(
                f"Theorem {name} : Statements.{name}. Proof. exact {file}.claim{number}. Qed."
            )
    together = ",\n  ".join([*proofs, *disproofs])
    lines += [
        "",
        f"Definition all'theorems :=\n ({together}).",
        'Redirect "assumptions" Print Assumptions all\'theorems.',
    ]
    return "\n".join([*lines, ""])
