"""Finds claims: the paper's by id, and a user's in a Python file."""

import runpy
import sys
import traceback
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from highway_verify.audit.claim import Claim
from highway_verify.model.errors import InputError


def claim_named(name: str, known: Mapping[str, Claim]) -> Claim:
    if name not in known:
        near = get_close_matches(name.lower(), known, n=1)
        hint = f"Did you mean {near[0]}?" if near else f"The claims are {', '.join(known)}."
        raise InputError(f"there is no claim {name!r}. {hint}")
    return known[name]


def claims_in(path: Path) -> list[Claim]:
    """Run a file, and take its list CLAIMS."""
    if not path.is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(path.resolve().parent))
    try:
        claims = runpy.run_path(str(path), run_name=path.stem).get("CLAIMS")
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        place = f"{path}, line {lines[-1]}" if lines else str(path)
        raise InputError(f"{place}: {type(error).__name__}: {error}") from None
    if not (
        isinstance(claims, list | tuple) and claims and all(isinstance(c, Claim) for c in claims)
    ):
        raise InputError(f"{path} must define CLAIMS, a list of at least one Claim")
    return list(claims)


def select(
    targets: Sequence[str], built_in: Mapping[str, Claim]
) -> tuple[list[Claim], dict[str, Claim]]:
    """The claims that ids and files name, or all the built-in ones, and every claim known."""
    known = dict(built_in)
    files = [target for target in dict.fromkeys(targets) if target.endswith(".py")]
    wanted = [claim for file in files for claim in claims_in(Path(file))]
    for claim in wanted:
        if claim.id in known:
            raise InputError(f"two claims have the id {claim.id!r}")
        known[claim.id] = claim
    if ids := [target for target in dict.fromkeys(targets) if target not in files]:
        wanted = [claim_named(name, known) for name in ids]
    return wanted or list(known.values()), known


def with_dependencies(wanted: Sequence[Claim], known: Mapping[str, Claim]) -> list[Claim]:
    """Each claim after all that it rests on."""
    graph: dict[str, Sequence[str]] = {}
    waiting = list(wanted)
    for claim in waiting:
        if claim.id not in graph:
            graph[claim.id] = claim.depends_on
            waiting += (claim_named(name, known) for name in claim.depends_on)
    try:
        return [known[name] for name in TopologicalSorter(graph).static_order()]
    except CycleError as error:
        raise InputError(f"claims rest on each other: {' -> '.join(error.args[1])}") from None
