"""Whether a function's prices depend on the order of a set, which changes between processes."""

from contextlib import suppress
from itertools import islice
from random import Random

from highway_verify.gate.extremes import extremes
from highway_verify.gate.fault import Fault, OutOfTimeError
from highway_verify.gate.sandbox import Sandbox
from highway_verify.gate.settings import MOST_COUNT, Gate
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.spaces.planted.instances import every_kind

HASH_SEEDS = range(6)
_SECONDS_A_CALL = 2.0


def probes(gate: Gate) -> list[Instance]:
    family = gate.family.within(8, 8, gate.space.valuations[-1], MOST_COUNT)
    drawn = (planted.instance for planted in islice(every_kind(family, Random(0)), 6))
    few = extremes(gate.space, gate.family.count)
    return [*few[:: len(few) // 8 + 1], *filter(gate.must_work, drawn)]


def telling_hash_seeds(sandbox: Sandbox, instances: list[Instance]) -> list[int]:
    """A hash seed for each way that the function was seen to act, if there are several."""
    ways: dict[object, int] = {}
    with suppress(Fault, InputError, OutOfTimeError):
        for seed in HASH_SEEDS:
            ways.setdefault(_behaviour(sandbox, seed, instances), seed)
        # What differs under one hash seed too has another cause, which the gate will name.
        if len(ways) > 1 and ways.get(_behaviour(sandbox, 0, instances)) == 0:
            return list(ways.values())
    return []


def _behaviour(sandbox: Sandbox, hash_seed: int, instances: list[Instance]) -> object:
    with sandbox.afresh(hash_seed, echo=False) as fresh:
        fresh.time_limit = min(fresh.time_limit, _SECONDS_A_CALL)

        def answer(instance: Instance) -> object:
            try:
                return fresh.vectors(instance, "set order", 1)[0]
            except Fault as fault:
                if fault.kind not in ("exception", "prices"):
                    raise
                return fault.kind

        return tuple(map(answer, instances))
