"""A seeded Hypothesis run, steered by a score, for any check of an instance."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from unittest.mock import patch

import hypothesis
from hypothesis.internal.conjecture.providers import HypothesisProvider
from hypothesis.strategies import SearchStrategy

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance

_TOP_SCORE = 10**12


class FlakyError(InputError):
    """A check failed on an instance and then passed on it."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(f"the check failed and then passed on the same instance: {instance}")
        self.instance = instance


@dataclass(frozen=True)
class Trial:
    """What a check made of one instance. The search climbs toward a greater `score`."""

    score: float | Fraction
    failed: bool = False


@dataclass(frozen=True)
class Hunt:
    """`cases` counts distinct instances. `failure` is as it was found: pass it to `shrink`."""

    cases: int
    failure: Instance | None


class _Stop(BaseException):
    """Leaves Hypothesis at once, without its own replay and report."""


def hunt(
    strategy: SearchStrategy[Instance],
    check: Callable[[Instance], Trial],
    cases: int,
    seed: int = 0,
    stop: Callable[[], bool] = lambda: False,
) -> Hunt:
    """Check up to `cases` distinct instances, until one fails or `stop()` is true.

    Each instance is checked once, and a failing one twice. The same seed gives the same
    instances, and nothing is written to disk. An exception from `check` ends the hunt.
    """
    scores: dict[Instance, float] = {}
    failures: list[Instance] = []
    errors: list[Exception] = []

    def score(instance: Instance) -> float:
        trial = check(instance)
        scores[instance] = float(max(-_TOP_SCORE, min(trial.score, _TOP_SCORE)))
        if trial.failed:
            if not check(instance).failed:
                raise FlakyError(instance)
            failures.append(instance)
        return scores[instance]

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        # Hypothesis draws repeats, and starts to climb when half of its examples are spent.
        max_examples=cases + cases // 4,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.target),
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def run(instance: Instance) -> None:
        try:
            hypothesis.target(scores[instance] if instance in scores else score(instance))
        except Exception as error:
            errors.append(error)
        if errors or failures or len(scores) >= cases or stop():
            raise _Stop

    # Hypothesis mixes in constants from whichever modules happen to be imported, and caches
    # them under ./.hypothesis. It has no setting against that.
    no_constants = patch.object(
        HypothesisProvider, "_maybe_draw_constant", lambda *_, **__: None, create=True
    )
    with no_constants, suppress(_Stop):
        run()
    if errors:
        raise errors[0]
    return Hunt(len(scores), failures[0] if failures else None)
