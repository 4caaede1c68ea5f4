"""An rng that leads a function through its tree of random choices, one leaf a run."""

from random import Random
from typing import Any

from highway_verify.chance.choosing import ChoosingRandom
from highway_verify.chance.errors import NotEnumerableError, NotRepeatableError
from highway_verify.chance.uniform import LazyUniform, UniformRange

# A run with more choices is in a loop that redraws, or in a tree far beyond any limit.
_MOST_CHOICES = 128
_DIVERGED = "it made different draws after the same random choices"
_UNUSED_STATE = Random(0).getstate()


class Walk(ChoosingRandom):
    """Repeats the choices in `path`, and takes the first option of every choice beyond them."""

    def __init__(self, limit: int) -> None:
        super().__init__()
        self.limit = limit
        self.too_many = f"it has more than {limit:,} random outcomes"
        self.path: list[int] = []
        self.widths: list[int] = []
        self._weights: list[tuple[int, ...] | None] = []
        self._restart()

    def _restart(self) -> None:
        self._depth = 0
        self.numerator = self.denominator = 1
        self.draws: list[UniformRange] = []
        self._narrowings: list[int] = []

    def pick(self, width: int, weights: tuple[int, ...] | None = None) -> int:
        if width == 1:
            return 0
        depth = self._depth
        self._depth = depth + 1
        if depth >= len(self.path):
            if width > self.limit or depth >= _MOST_CHOICES:
                self.give_up(self.too_many)
            self.path.append(0)
            self.widths.append(width)
            self._weights.append(weights)
        elif self.widths[depth] != width or self._weights[depth] != weights:
            self.give_up(_DIVERGED, NotRepeatableError)
        option = self.path[depth]
        if weights is None:
            self.denominator *= width
        else:
            self.numerator *= weights[option]
            self.denominator *= sum(weights)
        return option

    def narrow(self, weights: tuple[int, ...]) -> int:
        """Pick the part of its interval in which a value of `random()` lies."""
        self._narrowings.append(self._depth)
        return self.pick(len(weights), weights)

    def random(self) -> Any:
        self.draws.append(UniformRange(self))
        return LazyUniform(self.draws[-1])

    def advance(self) -> bool:
        """Move to the next leaf, if there is one."""
        path, widths = self.path, self.widths
        if self._depth < len(path):
            raise NotRepeatableError(_DIVERGED)
        while path and path[-1] + 1 == widths[-1]:
            del path[-1], widths[-1], self._weights[-1]
        if not path:
            if Random.getstate(self) != _UNUSED_STATE:
                raise NotEnumerableError("it draws from the rng's base class")
            return False
        path[-1] += 1
        self._restart()
        return True

    def with_floats(self) -> "Rerun":
        """An rng that repeats the run just made, with a real float for each `random()`."""
        narrowings = set(self._narrowings)
        steps = enumerate(zip(self.path, self.widths, strict=True))
        picks = [step for depth, step in steps if depth not in narrowings]
        return Rerun(picks, [draw.middle() for draw in self.draws])


class Rerun(ChoosingRandom):
    """Plays back picks, each an option and a width, and values of `random()`."""

    def __init__(self, picks: list[tuple[int, int]], floats: list[float]) -> None:
        super().__init__()
        self._picks, self._floats = picks[::-1], floats[::-1]

    def pick(self, width: int, weights: tuple[int, ...] | None = None) -> int:
        if width == 1:
            return 0
        if not self._picks or self._picks[-1][1] != width:
            self.give_up(_DIVERGED)
        return self._picks.pop()[0]

    def random(self) -> float:
        return self._floats.pop() if self._floats else self.give_up(_DIVERGED)
