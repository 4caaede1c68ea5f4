"""The child process, which alone runs the user's code. `sandbox` is the other end of its pipe."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice
from math import inf
from multiprocessing.connection import Connection
from numbers import Rational, Real
from random import Random
from time import monotonic
from typing import Any, TypeVar

from highway_verify.chance.errors import Abandon, NotEnumerableError, NotRepeatableError
from highway_verify.chance.exact import distribution, expectation
from highway_verify.chance.sampling import draws
from highway_verify.gate.bypass import Watch
from highway_verify.gate.fault import Fault, OutOfTimeError, describe_error
from highway_verify.gate.loading import Function, Target, load
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance, Topology
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import PriceModel, price_vector, profit
from highway_verify.steps.assumptions import assumed_topology, assumes_single_valuation
from highway_verify.steps.plan import Plan
from highway_verify.steps.tracing import plan_of

T = TypeVar("T")

# Between calls, a sign of life goes to the parent this often, as a share of the time limit.
PULSE_SHARE = 1 / 8

_UNWATCHED = ("plan", "departure", "assumptions", "vectors", "returned_floats")
_UNREPEATABLE = (
    "it bypasses rng: on the same instance and the same random choices it acts differently, so "
    "it draws on a generator of its own, the clock, or state kept from earlier calls"
)


class Worker:
    """Answers requests about one function."""

    def __init__(self, parent: Connection, function: Function, model: PriceModel, watch: Watch):
        self._parent, self._function, self._model, self._watch = parent, function, model, watch
        self._time_limit = self._next_pulse = self._deadline = self._quickest = 0.0
        self._calls = 0
        self._instance: Instance | None = None
        self._repeated: Instance | None = None
        self._returned: object = None

    def answer(
        self, request: str, limits: tuple[float, float], new: Instance | None, *arguments: Any
    ) -> None:
        """Send the result, the calls it took and the quickest one's time.

        `limits` are a call's time and the deadline. An instance is sent only when it changes.
        """
        self._time_limit, self._deadline = limits
        self._next_pulse, self._calls, self._quickest = 0.0, 0, inf
        self._instance = new or self._instance
        work = partial(getattr(self, request), self._instance, *arguments)
        try:
            result = (
                work() if request in _UNWATCHED else self._watch.run(partial(self._checked, work))
            )
        except (Fault, OutOfTimeError) as error:
            result = error
        except Exception as error:  # Ours, and so no fault of the function.
            result = RuntimeError(f"in the gate's child process, {error!r}")
        signal.alarm(0)
        self._parent.send((result, self._calls, self._quickest))

    def _checked(self, work: Callable[[], object]) -> object:
        try:
            if self._instance and self._instance is not self._repeated:
                self.repeat(self._instance, 1)
                self._repeated = self._instance
            return work()
        except NotRepeatableError:
            return Fault("bypass", _UNREPEATABLE)
        except (NotEnumerableError, Fault) as refusal:
            return refusal

    def assumptions(self, _: object) -> tuple[Topology | None, bool]:
        return assumed_topology(self._function), assumes_single_valuation(self._function)

    def plan(self, _: object, topology: Topology, name: str) -> Plan | str:
        _outlive_parent_by_at_most(self._time_limit)
        try:
            return plan_of(self._function, topology, name)
        except InputError as error:
            return str(error)

    def departure(self, instance: Instance, plan: Plan) -> str | None:
        from highway_verify.gate.planned.departure import departure

        _outlive_parent_by_at_most(self._time_limit)
        return departure(self._function, plan, instance, self._prices)

    def run(self, instance: Instance, state: Any) -> tuple[tuple[Number, ...], Any]:
        rng = Random(0)
        rng.setstate(state)
        return self._prices(instance, rng), rng.getstate()

    def expectation(self, instance: Instance, limit: int, hasty: bool) -> Number:
        return expectation(partial(self._profit, instance), limit, hasty)

    def outcomes(self, instance: Instance, limit: int) -> dict[tuple[Number, ...], Fraction]:
        return distribution(partial(self._prices, instance), limit)

    def sample(self, instance: Instance, seed: str, samples: int) -> list[Number]:
        return list(islice(draws(partial(self._profit, instance), seed), samples))

    def vectors(self, instance: Instance, seed: str, samples: int) -> list[tuple[Number, ...]]:
        return list(islice(draws(partial(self._prices, instance), seed), samples))

    def returned_floats(self, _: object) -> bool:
        """Whether the latest prices had a float among them."""
        prices = self._returned if isinstance(self._returned, Iterable) else ()
        return any(isinstance(p, Real) and not isinstance(p, Rational) for p in prices)

    def repeat(self, instance: Instance, times: int) -> None:
        for seed in range(times):
            if self._prices(instance, Random(seed)) != self._prices(instance, Random(seed)):
                raise Fault("bypass", _UNREPEATABLE)

    def _prices(self, instance: Instance, rng: Random) -> tuple[Number, ...]:
        return self._call(instance, rng, lambda prices: price_vector(instance, prices))

    def _profit(self, instance: Instance, rng: Random) -> Number:
        return self._call(instance, rng, lambda prices: profit(instance, prices, self._model))

    def _call(self, instance: Instance, rng: Random, read: Callable[[Any], T]) -> T:
        if (now := monotonic()) > self._deadline:
            raise OutOfTimeError
        self._calls += 1
        if now >= self._next_pulse:
            self._next_pulse = now + min(self._time_limit * PULSE_SHARE, 2)
            self._parent.send(None)
            _outlive_parent_by_at_most(self._time_limit)
        try:
            prices = self._function(instance, rng)
            if isinstance(prices, Iterator):
                prices = list(islice(prices, instance.items + 1))
            try:
                self._returned, answer = prices, read(prices)
            except InputError as error:
                raise Fault("prices", f"it returned bad prices: {error}") from None
        except (Abandon, Fault):
            raise
        except BaseException as error:
            raise Fault("exception", f"it raised {describe_error(error)}") from None
        self._quickest = min(self._quickest, monotonic() - now)
        return answer


def _outlive_parent_by_at_most(seconds: float) -> None:
    """If the parent was killed, nothing else would end a hang."""
    signal.alarm(int(2 * seconds) + 5)


def serve(parent: Connection, target: Target, model: PriceModel, load_limit: float) -> None:
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    _outlive_parent_by_at_most(load_limit)
    sys.set_int_max_str_digits(0)
    watch = Watch()
    try:
        function = load(target)
    except InputError as error:
        parent.send((InputError(str(error)), 0, 0))
        return
    watch.adopt_generators_of(function)
    signal.alarm(0)
    parent.send(("loaded", 0, 0))
    worker = Worker(parent, function, model, watch)
    while True:
        worker.answer(*parent.recv())


if __name__ == "__main__":
    connection = Connection(int(sys.argv.pop()))
    os.set_inheritable(connection.fileno(), False)
    try:
        serve(connection, *connection.recv())
    except (EOFError, ConnectionError):
        os._exit(0)
