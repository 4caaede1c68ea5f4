"""How far a sweep has come. Shards count in order, so one number says which are done."""

import hashlib
import json
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from highway_verify.checker.released_plans import RELEASED
from highway_verify.expectation.plan_facts import plan_if_any
from highway_verify.files.atomic import write_atomically
from highway_verify.files.instance_json import instance_from_json
from highway_verify.files.strict_json import FORMAT, check_format, parse_json
from highway_verify.files.text import name_of, read_text
from highway_verify.files.wording import at
from highway_verify.model.errors import InputError
from highway_verify.model.plain_data import instance_to_json
from highway_verify.search.question import Question
from highway_verify.search.sweep.settle import Tally
from highway_verify.steps.plan import plan_to_json

_KIND = "sweep-checkpoint"
# The last version that changed how shards are numbered.
_VERSION = "0.1.0"


@dataclass(frozen=True)
class Position:
    shards: int
    tally: Tally


START = Position(0, Tally())


def write_checkpoint(path: Path, question: Question, position: Position) -> None:
    tally = position.tally
    fields = {
        "format": FORMAT,
        "kind": _KIND,
        "question": _identity(question),
        "steps": _steps(question),
        "shards": position.shards,
        "covered": tally.covered,
        "undecided": tally.undecided,
        "worst_ratio": str(tally.worst_ratio),
        "worst": tally.worst and instance_to_json(tally.worst),
    }
    write_atomically(path, json.dumps({**fields, "sha256": _digest(fields)}, indent=2) + "\n")


def read_checkpoint(path: Path, question: Question) -> Position:
    """Where to go on from: the start if there is no such file."""
    if not path.exists():
        return START
    with at(name_of(path)):
        fields = parse_json(read_text(path))
        check_format(fields)
        if not isinstance(fields, dict) or fields.get("kind") != _KIND:
            raise InputError("this is not a sweep's checkpoint, and it is left as it is")
        if fields.pop("sha256", None) != _digest(fields):
            raise InputError("the checkpoint has been altered; delete it to start again")
        for key, value in _identity(question).items():
            if (saved := fields["question"].get(key)) != value:
                raise InputError(f"the checkpoint's {key} is {saved!r}, and this sweep's {value!r}")
        # The first checkpoints name an algorithm, and do not list its steps.
        released = RELEASED.get(question.algorithm.name, {}).get(question.algorithm.reading)
        if fields.get("steps", released) != _steps(question):
            raise InputError(
                "the algorithm has changed since the checkpoint; delete it to start again"
            )
        worst = fields["worst"] and instance_from_json(fields["worst"])
        tally = Tally(
            fields["covered"], Fraction(fields["worst_ratio"]), worst, fields["undecided"]
        )
        return Position(fields["shards"], tally)


def _identity(question: Question) -> dict[str, object]:
    return {
        "version": _VERSION,
        "algorithm": question.algorithm.name,
        "reading": question.algorithm.reading,
        "bound": question.bound.text,
        "model": question.model.name,
        "discount bound": str(question.model.discount_bound),
        "space": question.space.describe(),
        "enumeration": question.enumerated,
    }


def _steps(question: Question) -> object:
    """The plan, or else a digest of the file that a name of the form FILE.py:FUNCTION gives."""
    if plan := plan_if_any(question.algorithm):
        return plan_to_json(plan)
    file = Path(question.algorithm.name.rpartition(":")[0])
    return _digest(file.read_bytes()) if file.is_file() else None


def _digest(fields: object) -> str:
    return hashlib.sha256(json.dumps(fields, sort_keys=True, default=str).encode()).hexdigest()
