"""Notice, and name, randomness that does not come from the `rng` that a function was given."""

import os
import pickle
import random
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from inspect import getclosurevars, unwrap
from pathlib import Path
from traceback import extract_stack
from typing import Any, TypeVar

from highway_verify.gate.fault import Fault, is_plumbing

T = TypeVar("T")

_STANDARD_LIBRARY = Path(random.__file__).parent
# They draw entropy for names, which seldom reach a price.
_NAME_MAKERS = ("tempfile.py", "uuid.py")
_ENTROPY = "the system's randomness (an unseeded generator, SystemRandom, secrets or os.urandom)"


class Watch:
    """Patches the sources of entropy for good, so it belongs in a child process."""

    def __init__(self) -> None:
        self._entropy_read_at: str | None = None
        self._own: dict[str, Any] = {}
        urandom, seed = os.urandom, random.Random.seed

        def watched_urandom(size: int, /) -> bytes:
            self._note_entropy()
            return urandom(size)

        def watched_seed(rng: random.Random, a: Any = None, version: int = 2) -> None:
            if a is None:
                self._note_entropy()
            seed(rng, a, version)

        os.urandom = random._urandom = watched_urandom  # type: ignore[attr-defined]
        random.Random.seed = watched_seed  # type: ignore[method-assign,assignment]

    def _note_entropy(self) -> None:
        if self._entropy_read_at:
            return
        for frame in reversed(extract_stack()):
            path = Path(frame.filename)
            if path.name in _NAME_MAKERS:
                return
            if path.parent != _STANDARD_LIBRARY and not is_plumbing(frame.filename):
                self._entropy_read_at = f"\n  {path}:{frame.lineno}\n    {frame.line}"
                return

    def adopt_generators_of(self, function: Callable[..., object]) -> None:
        """Also watch the generators that the function's module and its siblings keep."""
        self._own = {name: value for name, value in _variables(function) if _is_generator(value)}

    def _states(self) -> dict[str, object]:
        states: dict[str, object] = {"the global generator of the random module": random.getstate()}
        if numpy := sys.modules.get("numpy.random"):
            states["the global generator of numpy.random"] = pickle.dumps(numpy.get_state())
        for name, generator in self._own.items():
            states[f"its own generator {name}"] = pickle.dumps(generator)
        return states

    def run(self, work: Callable[[], T]) -> T:
        """Do repeatable work, and raise a `Fault` if it drew on any watched source.

        A generator that the work first seeds, from `rng` say, ends every repeat in the same state.
        """
        self._entropy_read_at = None
        before, result, after = self._states(), work(), self._states()
        if after == before and not self._entropy_read_at:
            return result
        self._entropy_read_at = None  # A first call may import a module that seeds itself.
        work()
        if self._entropy_read_at:
            source = f"{_ENTROPY}, at{self._entropy_read_at}"
            raise Fault("bypass", f"it bypasses rng, and draws on {source}")
        for source, state in self._states().items():
            if state != after.get(source, state):
                raise Fault("bypass", f"it bypasses rng, and draws on {source}")
        return result


def _is_generator(value: object) -> bool:
    kind = type(value)
    numpy = sys.modules.get("numpy.random")
    return kind is random.Random or bool(numpy and kind in (numpy.Generator, numpy.RandomState))


def _variables(function: Callable[..., object]) -> Iterator[tuple[str, object]]:
    function = unwrap(function)
    with suppress(TypeError, ValueError):
        yield from getclosurevars(function).nonlocals.items()
    home = getattr(function, "__globals__", {})
    yield from home.items()
    if home.get("__file__"):
        folder = Path(home["__file__"]).parent
        for module in list(sys.modules.values()):
            names = getattr(module, "__dict__", {})
            if Path(names.get("__file__") or "").parent == folder:
                yield from names.items()
