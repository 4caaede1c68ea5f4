"""Write a file whole or not at all."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from secrets import token_hex

from highway_verify.model.errors import InputError


def write_atomically(path: Path | str, content: str | bytes) -> None:
    """Replace `path` in one step, making its folder if need be. Text is written as UTF-8."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # Renaming over a pipe or a device would destroy it.
        else:
            require_not_source(target)
            _replace(Path(os.path.realpath(target)), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def require_not_source(path: Path) -> None:
    """Nothing that we write is Python, so such a file is the user's own code."""
    if path.is_file() and os.path.realpath(path).endswith(".py"):
        raise InputError(f"writing {path} would overwrite Python source")


def _replace(target: Path, data: bytes) -> None:
    if not target.parent.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".highway-verify-{token_hex(6)}.tmp")
    try:
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    finally:
        with suppress(OSError):
            scratch.unlink()
