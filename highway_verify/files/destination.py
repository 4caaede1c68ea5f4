"""Finds out, before a long run, that a file of its results could not be written."""

import os
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryFile

from highway_verify.files.atomic import require_not_source
from highway_verify.model.errors import InputError


def require_writable(path: Path, others: Iterable[str | Path | None] = ()) -> None:
    """`others` are the command's other files, which this one must not replace."""
    target = Path(os.path.realpath(path))
    if any(os.path.realpath(other) == str(target) for other in others if other):
        raise InputError(f"writing {path} would overwrite another file of this command")
    try:
        require_not_source(path)
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if path.is_file() or not path.exists():
            folder = next(parent for parent in target.parents if parent.exists())
            TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
