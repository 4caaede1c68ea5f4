"""A `random.Random` whose every method comes down to picks among finitely many options."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import index
from random import Random
from typing import Any, NoReturn

from highway_verify.chance.errors import Abandon, NotEnumerableError
from highway_verify.chance.uniform import intended, whole_weights

# Is handed the same arguments first, so that bad ones raise just what they would in real use.
_ARGUMENT_CHECKER = Random(0)


class ChoosingRandom(Random):
    """`randrange`, `randint`, `choice` and `shuffle` are inherited: they call `_randbelow`."""

    def __init_subclass__(cls) -> None:
        # Left alone, Random would derive this from a subclass's random(), by redrawing.
        cls._randbelow = cls.pick  # type: ignore[attr-defined]
        cls.__name__ = "Random"  # Error messages name the class, and users know only this one.

    def __init__(self) -> None:
        super().seed(0)
        self.refusal: NotEnumerableError | None = None

    def pick(self, width: int, weights: tuple[int, ...] | None = None) -> int:
        """One of `width` options, equally likely or in proportion to positive `weights`."""
        raise NotImplementedError

    def give_up(self, reason: str, kind: type[NotEnumerableError] = NotEnumerableError) -> NoReturn:
        """The refusal is kept, since the function may swallow whatever is raised."""
        self.refusal = self.refusal or kind(reason)
        raise Abandon

    def getrandbits(self, k: int, /) -> int:
        _ARGUMENT_CHECKER.getrandbits(k)
        return self.pick(1 << index(k))

    def sample(self, population: Any, k: int, *, counts: Any = None) -> list[Any]:
        if counts is not None:
            return super().sample(population, k, counts=counts)
        # The inherited method redraws on a collision, so it has no end of outcomes.
        _ARGUMENT_CHECKER.sample(population, k)
        moved: dict[int, int] = {}
        chosen = []
        for left in range(len(population), len(population) - k, -1):
            place = self.pick(left)
            chosen.append(population[moved.get(place, place)])
            moved[place] = moved.get(left - 1, left - 1)
        return chosen

    def choices(
        self, population: Any, weights: Any = None, *, cum_weights: Any = None, k: int = 1
    ) -> list[Any]:
        if weights is not None and not isinstance(weights, int):
            weights = list(weights)
        _ARGUMENT_CHECKER.choices(population, weights, cum_weights=cum_weights, k=k)
        if weights is None and cum_weights is None:
            return [population[self.pick(len(population))] for _ in range(k)]
        shares = self._shares(weights, cum_weights)
        possible = [place for place, share in enumerate(shares) if share]
        odds = tuple(shares[place] for place in possible)
        return [population[possible[self.pick(len(odds), odds)]] for _ in range(k)]

    def _shares(self, weights: Any, cum_weights: Any) -> Sequence[int]:
        totals = (
            map(intended, cum_weights) if weights is None else accumulate(map(intended, weights))
        )
        shares = whole_weights([after - before for before, after in pairwise([0, *totals])])
        if min(shares) < 0:
            self.give_up("it gives rng.choices a negative weight")
        return shares

    def _touch_state(self, *_: object, **__: object) -> NoReturn:
        self.give_up("it seeds, saves or copies the rng")

    seed = getstate = setstate = _touch_state
