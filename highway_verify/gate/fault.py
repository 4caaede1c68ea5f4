"""The ways in which a user's function can go wrong, other than by earning too little."""

from random import Random
from traceback import extract_tb
from typing import Literal, TypeAlias

_MOST_FRAMES = 6
_MOST_CHARACTERS = 1000
_NUMPY_HINT = (
    "rng is a random.Random. For NumPy's methods, use "
    "numpy.random.default_rng(rng.getrandbits(64))."
)


FaultKind: TypeAlias = Literal["exception", "prices", "hang", "crash", "bypass"]


class Fault(Exception):
    """Travels from the child process, so it holds nothing but text."""

    def __init__(self, kind: FaultKind, message: str) -> None:
        super().__init__(kind, message)
        self.kind, self.message = kind, message


class OutOfTimeError(Exception):
    """The deadline passed before a question was answered."""


def is_plumbing(filename: str) -> bool:
    """Whether a frame belongs to what loads and calls the user's code."""
    return filename.startswith("<frozen") or any(
        part in filename
        for part in ("highway_verify/gate/", "highway_verify/chance/", "/importlib/")
    )


def describe_error(error: BaseException) -> str:
    """The error, followed by the innermost lines of the user's code that led to it."""
    try:
        text = str(error)[:_MOST_CHARACTERS]
    except Exception:
        text = ""
    frames = [frame for frame in extract_tb(error.__traceback__) if not is_plumbing(frame.filename)]
    lines = [f"{type(error).__name__}: {text}" if text else type(error).__name__]
    for frame in frames[-_MOST_FRAMES:]:
        lines.append(f"  {frame.filename}:{frame.lineno}, in {frame.name}")
        if frame.line:
            lines.append(f"    {frame.line}")
    if isinstance(error, AttributeError) and issubclass(type(error.obj), Random):
        lines.append(_NUMPY_HINT)
    return "\n".join(lines)
