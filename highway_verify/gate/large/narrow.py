"""Shrink a failure on a large instance, and make it exact where that is affordable."""

from contextlib import suppress
from time import monotonic

from highway_verify.chance.errors import NotEnumerableError
from highway_verify.gate.case import Case
from highway_verify.gate.fault import Fault, OutOfTimeError
from highway_verify.gate.large.screen import FEW_OUTCOMES, Screen
from highway_verify.model.errors import InputError
from highway_verify.spaces.planted.family import Family
from highway_verify.spaces.planted.prices import Planted
from highway_verify.spaces.planted.shrinking import shrunk

# Outcomes times the size of the instance.
_MOST_WORK = 2_500_000
_MOST_OUTCOMES = 150_000


def narrowed(screen: Screen, family: Family, case: Case, seconds: float) -> Case:
    """The smallest failure that is confirmed. It passes if enumeration clears a sampled one.

    Shrinking goes by guesses, since a test of each step would take too long.
    """
    assert case.optimum
    sandbox, start = screen.sandbox, Planted(case.instance, case.optimum)
    trail: list[tuple[Planted, Case | None]] = [(start, case)]
    samples = min(max(48, case.samples // 4), 400)
    earned = (case.estimate or 0) / case.optimum.upper_bound
    # Half of the shortfall must remain, or too little would be left to confirm.
    fraction = 1.0 if case.fault else (1 + max(0, earned / screen.needed(start))) / 2

    def still_fails(planted: Planted) -> bool:
        known = None
        try:
            if case.fault:
                sandbox.sample(planted.instance, "fault", 4 * FEW_OUTCOMES)
                return False
            try:
                known = screen.exactly(planted, max(FEW_OUTCOMES, 2 * samples * bool(case.samples)))
            except NotEnumerableError:
                if not case.samples or not screen.seems_short(planted, fraction, samples):
                    return False
        except Fault as fault:
            known = Case(planted.instance, "fail", planted.best, fault=fault)
        except InputError:  # The bound has no value there.
            return False
        if known and known.failure_kind != case.failure_kind:
            return False
        trail.append((planted, known))
        return True

    end = min(sandbox.deadline, monotonic() + seconds)
    sandbox.deadline = (monotonic() + end) / 2
    with suppress(OutOfTimeError):
        shrunk(start, family, still_fails)
    sandbox.deadline = end
    with suppress(OutOfTimeError):
        for place in dict.fromkeys((len(trail) - 1, len(trail) * 3 // 4, len(trail) // 2)):
            if (
                place
                and (found := _confirmed(screen, *trail[place])).failure_kind == case.failure_kind
            ):
                return found
        found = _confirmed(screen, start, case)
        return case if found.fault else found
    return next(known for _, known in reversed(trail) if known)


def _confirmed(screen: Screen, planted: Planted, known: Case | None) -> Case:
    if known and not known.samples:
        return known
    sandbox, instance = screen.sandbox, planted.instance
    try:
        sandbox.vectors(instance, "timing", 3)
        in_time = (sandbox.deadline - monotonic()) / (3 * sandbox.quickest + 1e-9)
        size = instance.items + len(instance.customers) + 10
        with suppress(NotEnumerableError):
            return screen.exactly(
                planted, max(1, int(min(_MOST_OUTCOMES, _MOST_WORK // size, in_time)))
            )
    except Fault as fault:
        return Case(instance, "fail", planted.best, fault=fault)
    return known or screen.look(planted, insist=True)
