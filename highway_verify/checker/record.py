"""The checker's own record of what each built-in id claims, so that an export cannot say otherwise.

record.json has an edition for each version of the package. An export agrees with the record if
each of its built-in claims is as some edition has it.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeAlias

from .errors import Rejected

Entry: TypeAlias = Mapping[str, Any]
Symbols: TypeAlias = Mapping[str, Entry]

RECORD = Path(__file__).with_name("record.json")
# What makes a counterexample one to a given claim.
BROKEN = ("kind", "claim", "algorithm", "reading", "bound", "model")
_LONGEST_IN_FULL = 20_000
_NUMBERED = re.compile(r"(thm|claim|rem)-\d\.\d")


@cache
def _editions() -> list[Entry]:
    return list(json.loads(RECORD.read_text("utf-8")).values())


def is_built_in(claim: str) -> bool:
    return any(claim in edition["claims"] for edition in _editions())


def paper_statements() -> list[str]:
    return list(filter(_NUMBERED.fullmatch, _editions()[-1]["claims"]))


def symbols_in(texts: Iterable[str], symbols: Symbols) -> list[str]:
    """The symbols that these terms use, directly or through definitions."""
    found: dict[str, None] = {}
    waiting = list(texts)
    for text in waiting:
        for name in re.findall(r"\(\s*([^\s()]+)", text):
            if name in symbols and name not in found:
                found[name] = None
                waiting += (symbols[name].get(part, "") for part in ("body", "step"))
    return list(found)


def _means_the_same(texts: Iterable[str], edition: Entry, symbols: Symbols) -> bool:
    own = edition["symbols"]
    return all(symbols.get(name) == own[name] for name in symbols_in(texts, own))


def is_recorded_symbol(name: str, symbols: Symbols) -> bool:
    """Whether a symbol, and all that its definition uses, are as an edition has them."""
    editions = (edition for edition in _editions() if name in edition["symbols"])
    return any(_means_the_same([f"({name})"], edition, symbols) for edition in editions)


def _versions(claim: str) -> Iterator[tuple[Entry, Entry]]:
    return ((each, each["claims"][claim]) for each in _editions() if claim in each["claims"])


def as_recorded(statement: str) -> str:
    """A statement too long for anybody to read is recorded by its checksum."""
    if len(statement) <= _LONGEST_IN_FULL:
        return statement
    return f"sha256 {sha256(statement.encode(errors='replace')).hexdigest()}"


def require_recorded_statement(claim: str, statement: str, symbols: Symbols) -> list[str]:
    """The names of the cited axioms that a proof of this built-in claim may use."""
    given = as_recorded(statement)
    if not (same_words := [pair for pair in _versions(claim) if pair[1].get("statement") == given]):
        raise Rejected(f"the statement given for {claim} is not the one that this id stands for")
    for edition, entry in same_words:
        if _means_the_same([statement], edition, symbols):
            return list(entry["cites"])
    raise Rejected(f"the statement given for {claim} uses a definition that has been changed")


def require_recorded_refutation(claim: str, counterexample: Entry) -> None:
    given = {key: counterexample[key] for key in BROKEN if counterexample.get(key) is not None}
    if not any(given in entry.get("breaks", ()) for _, entry in _versions(claim)):
        raise Rejected(f"it is not about the algorithm, price model and bound of {claim}")


def require_honest_axiom(axiom: Entry, symbols: Symbols) -> None:
    """An axiom with a built-in name must be that axiom."""
    named = [(e, e["axioms"][axiom["name"]]) for e in _editions() if axiom["name"] in e["axioms"]]
    given = {"statement": axiom["statement"], "meaning": axiom["meaning"]}
    if named and not any(
        given == own and _means_the_same([own["statement"]], edition, symbols)
        for edition, own in named
    ):
        raise Rejected(f"the axiom {axiom['name']} is not the one that has this name")
