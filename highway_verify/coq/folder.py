"""How a Coq project gets to its folder."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from highway_verify.files.atomic import write_atomically
from highway_verify.files.destination import require_writable
from highway_verify.model.errors import InputError

# The first line of a project's Makefile.
MARK = "# Written by highway-verify audit --coq."


def require_own_folder(folder: Path, others: Iterable[Path | None] = ()) -> None:
    """Refuse, before any work is done, a folder that cannot be written or holds something else.

    `others` are the command's other outputs.
    """
    ours = Path(os.path.realpath(folder))
    for other in filter(None, others):
        theirs = Path(os.path.realpath(other))
        if ours.is_relative_to(theirs) or theirs.is_relative_to(ours):
            raise InputError(f"the Coq project needs a folder of its own, apart from {other}")
    makefile = folder / "Makefile"
    try:
        if os.path.lexists(folder) and any(folder.iterdir()) and not _is_marked(makefile):
            raise InputError(
                f"cannot write to {folder}: it holds files, and is not an earlier Coq project"
            )
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    require_writable(makefile)


def _is_marked(makefile: Path) -> bool:
    return makefile.is_file() and makefile.read_bytes().startswith(MARK.encode())


def write_files(files: Mapping[str, str], folder: Path) -> None:
    """The first file marks the folder, and the last is missing until all the others are written.

    So a project that was cut short does not build. A file that is unchanged need not be rebuilt.
    """
    require_own_folder(folder)
    *_, last = files
    try:
        changed = [name for name, text in files.items() if not _holds(folder / name, text)]
        if changed:
            (folder / last).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    for name in dict.fromkeys([*changed, last]) if changed else ():
        write_atomically(folder / name, files[name])


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_bytes() == text.encode()
