"""The command that repeats one failure of a gate."""

import os
import shlex
from dataclasses import fields
from pathlib import Path

from highway_verify.gate.loading import name_of
from highway_verify.gate.settings import Gate

# The options that can change what happens on a given instance.
_REPEATED = ("model", "discount_bound", "seed", "time_limit", "false_alarm_rate", "tolerance")


def short_path(path: Path, folder: Path) -> str:
    return str(path.relative_to(folder) if path.is_relative_to(folder) else path)


def replay_command(gate: Gate, saved: Path, with_baseline: bool) -> str:
    """A shell command that works from the current directory."""
    words = ["highway-verify", "gate", name_of(gate.function), "--topology", gate.topology]
    words += ["--bound", gate.bound]
    if with_baseline and gate.baseline is not None:
        words += ["--baseline", name_of(gate.baseline)]
    for option in fields(gate):
        if option.name in _REPEATED and getattr(gate, option.name) != option.default:
            words += [f"--{option.name.replace('_', '-')}", str(getattr(gate, option.name))]
    command = shlex.join([*words, "--replay", short_path(saved, gate.folder)])
    if gate.folder == Path.cwd():
        return command
    return f"(cd {shlex.quote(os.path.relpath(gate.folder))} && {command})"
