"""Failures on disk: each is written when found, and replayed first by every later run."""

import json
import re
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from highway_verify.files.atomic import write_atomically
from highway_verify.files.reading import read_instance
from highway_verify.files.strict_json import FORMAT
from highway_verify.files.wording import at
from highway_verify.gate.case import Case
from highway_verify.gate.loading import name_of
from highway_verify.gate.settings import Gate
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import show
from highway_verify.model.plain_data import instance_to_json


def instances_to_replay(gate: Gate) -> list[Instance]:
    """The one instance asked for, or else all that are saved, the smallest first."""
    if isinstance(gate.replay, Instance):
        return [_with_ratio(gate.replay)]
    if gate.replay is not None:
        return [_read(gate.folder / gate.replay)]
    if gate.failures is None:
        return []
    folder = gate.folder / gate.failures
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{gate.failures} is not a folder, so failures cannot be kept there")
    instances = [_read(path) for path in sorted(folder.glob("*.json")) if not _is_any_size(path)]
    return sorted(instances, key=lambda i: (i.items, len(i.customers), i.total_valuation))


def _is_any_size(path: Path) -> bool:
    """Such a failure is often too large to run, and its own stage finds it again."""
    with suppress(OSError), path.open("rb") as file:
        return b'"kind": "any-size-counterexample"' in file.read(100)
    return False


def _read(path: Path) -> Instance:
    instance = read_instance(path)
    with at(str(path)):
        return _with_ratio(instance)


def _with_ratio(instance: Instance) -> Instance:
    if not instance.customers or instance.reduced().valuation_range[0] <= 0:
        raise InputError("a gate needs customers, each with a valuation above the bundle's cost")
    return instance


def failure_to_json(gate: Gate, case: Case) -> dict[str, Any]:
    """A failure that is no exact counterexample, with as much arithmetic as there is."""
    data: dict[str, Any] = {
        "format": FORMAT,
        "kind": "gate-failure",
        "algorithm": name_of(gate.function),
        "failure": case.failure_kind,
        "bound": gate.parsed_bound.text,
        "model": gate.model,
        "instance": instance_to_json(case.instance),
    }
    if gate.discount_bound is not None:
        data["discount_bound"] = show(gate.discount_bound)
    if case.optimum and not case.fault:
        data["better_prices"] = [show(price) for price in case.optimum.prices]
        if case.samples:
            data |= {"estimate": case.estimate, "samples": case.samples}
            data["false_alarm_rate"] = gate.false_alarm_rate
        else:
            data["expected_profit"] = str(case.expected)
    return data


def save(gate: Gate, kind: str, data: dict[str, Any]) -> Path | None:
    """The same failure always gets the same name, so repeated runs add no files."""
    if gate.failures is None or gate.replay is not None:
        return None
    text = json.dumps(data, indent=None if kind == "any-size" else 2) + "\n"
    function = re.sub(r"\W", "", re.split(r"[:.]", name_of(gate.function))[-1])[:60]
    digest = sha256(text.encode()).hexdigest()[:8]
    path = gate.folder / gate.failures / f"{function}-{kind}-{digest}.json"
    write_atomically(path, text)
    return path
