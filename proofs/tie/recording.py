"""Runs a function, and records the draws and the cuts that it makes."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random
from types import FrameType
from typing import Any

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import cut_sums
from highway_verify.steps.assumptions import Pricing


@dataclass
class Recording:
    """Each draw has its number of choices and its value. `in_cuts` are the cut routines' own."""

    prices: Sequence[Number] = ()
    draws: list[tuple[int, int]] = field(default_factory=list)
    in_cuts: list[tuple[int, int]] = field(default_factory=list)
    cuts: list[Sequence[int]] = field(default_factory=list)


class _Recorder(Random):
    """`choose` makes each draw from a range. Any other use is a draw of 0 choices."""

    def __init__(self, choose: Callable[[int], int], recording: Recording) -> None:
        self.choose, self.recording, self.log = choose, recording, recording.draws

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        values = range(start) if stop is None else range(start, stop, step)
        self.log.append((len(values), position := self.choose(len(values))))
        return values[position]

    def getrandbits(self, bits: int) -> int:
        self.log.append((0, 0))
        return Random(len(self.log)).getrandbits(bits)

    def random(self) -> float:
        return self.getrandbits(53) / 2**53

    def watch_cuts(self, frame: FrameType, event: str, returned: Any) -> None:
        if frame.f_code is cut_sums.__code__ and event in ("call", "return"):
            self.log = self.recording.in_cuts if event == "call" else self.recording.draws
            self.recording.cuts += [list(returned)] if returned else []


def record(
    function: Pricing, instance: Instance, choose: Callable[[int], int], cuts: bool
) -> Recording:
    """A cut is no draw, so with `cuts` a profile hook sees what `cut_sums` returns."""
    recording, profile = Recording(), sys.getprofile()
    recorder = _Recorder(choose, recording)
    if cuts:
        sys.setprofile(recorder.watch_cuts)
    try:
        recording.prices = list(function(instance, recorder))
    finally:
        if cuts:
            sys.setprofile(profile if callable(profile) else None)
    return recording
