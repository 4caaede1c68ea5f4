"""The files and the words of an export, which anybody may have written."""

from pathlib import Path

from .errors import Rejected, Unreadable
from .fields import MAX_BYTES, string


def plain(value: object) -> str:
    return "".join(c if c.isprintable() else "?" for c in string(value, "a name or description"))


def read_within(folder: Path, name: str) -> bytes:
    """A file's bytes, with Unix line ends."""
    path = folder / plain(name)
    if not path.resolve().is_relative_to(folder.resolve()) or not path.is_file():
        raise Rejected(f"{plain(name)} is missing from {folder}")
    if path.stat().st_size > MAX_BYTES:
        raise Unreadable(f"{path} is over the limit of {MAX_BYTES // 2**20} MB")
    return path.read_bytes().replace(b"\r\n", b"\n")
