"""One seeded run of an algorithm, beside what it earns on average."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from random import Random
from typing import TYPE_CHECKING

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.chance.sampling import Estimate
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.estimates import estimated_profit, loss_limit
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.expectation.interpreter import function_of
from highway_verify.expectation.plan_facts import plan_if_any, takes
from highway_verify.model.errors import HypothesisError, InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import ForbiddenPriceError, PriceModel, profit
from highway_verify.steps.assumptions import in_whole_units
from highway_verify.steps.plan import Derandomize

if TYPE_CHECKING:
    from highway_verify.steps.certified_cut.cut import CutReport

CUTS = ("exact", "sdp")
# Items times the size of the instance: some minutes' worth.
_MAX_DERANDOMISED_WORK = 300_000_000
# Runs times the size of the instance: a second or two. A count keeps results the same everywhere.
_BUDGET = 600_000
_OVERHEAD_OF_A_RUN = 10
_MAX_SAMPLES = 4_000


@dataclass(frozen=True)
class Run:
    """`forbidden` says why the model forbids the prices, if it does. They then earn 0.

    `seed` is None if the algorithm drew nothing at random. `sdp` is the run's certified cut, if
    that was asked for.
    """

    algorithm: Algorithm
    prices: tuple[Number, ...]
    profit: Number
    forbidden: str | None
    expected: Number | Estimate
    seed: int | None
    unit: Number
    valuation: Number | None
    sdp: "CutReport | None"


def run_algorithm(
    algorithm: Algorithm,
    instance: Instance,
    model: PriceModel,
    seed: int = 0,
    cut: str = "exact",
    valuation: Number | None = None,
) -> Run:
    """Given a `valuation`, the algorithm sees `flattened` customers, and the real ones pay."""
    if cut not in CUTS:
        raise InputError(f"cut {cut!r} is not one of {', '.join(CUTS)}")
    size, plan = instance.items + len(instance.customers), plan_if_any(algorithm)
    if plan and takes(plan.prices, Derandomize) and instance.items * size > _MAX_DERANDOMISED_WORK:
        raise InputError(
            f"{algorithm.name} tries over {instance.items:,} sets of coins, which is out of reach "
            "at this size; the algorithm that it derandomises tries one"
        )
    seen = instance if valuation is None else flattened(instance, valuation)
    function, sdp = algorithm.function, None
    if cut == "sdp":
        from highway_verify.steps.certified_cut.cut import CertifiedCut

        sdp = CertifiedCut(strict=False)
        function = function_of(algorithm.plan, sdp, algorithm.name)

    def pricing(_: Instance, rng: Random) -> Sequence[Number]:
        return function(seen, rng)

    rng = Random(seed)
    try:
        prices = tuple(pricing(instance, rng))
    except HypothesisError as error:
        if algorithm.topology != instance.topology or not algorithm.single_valuation:
            raise
        raise HypothesisError(
            f"{error}. To run it all the same, give --valuation W: everybody who would pay W "
            "is then treated as valuing exactly W"
        ) from None
    report = sdp.last if sdp else None
    try:
        earned, forbidden = profit(instance, prices, model), None
    except ForbiddenPriceError as error:
        earned, forbidden = 0, str(error)

    drew = rng.getstate() != Random(seed).getstate()
    runs = _BUDGET // (size + _OVERHEAD_OF_A_RUN)
    expected: Number | Estimate | None = None if drew else earned
    if drew and not sdp:
        # The plan says nothing of customers who differ from those that the algorithm sees.
        actual = algorithm if valuation is None else replace(algorithm, function=pricing)
        with suppress(TooLargeError):
            expected = expected_profit(
                actual, instance, model, valuation is not None, runs if runs >= 100 else 0
            )
    if expected is None:
        # Drawing a cut takes time, and a cut that cannot be certified uses up all its draws.
        cost = 1 if report is None else 4 if report.certified else 1_000
        samples = max(2, min(_MAX_SAMPLES, runs) // cost)
        expected = estimated_profit(pricing, instance, model, samples, seed, loss_limit(plan, seen))
    _, unit = in_whole_units(seen)
    used_seed = seed if drew else None
    return Run(algorithm, prices, earned, forbidden, expected, used_seed, unit, valuation, report)


def flattened(instance: Instance, valuation: Number) -> Instance:
    """The reduced instance with only those who would pay `valuation`, each valuing just that."""
    if valuation <= 0:
        raise InputError(f"--valuation must be positive, not {show(valuation)}")
    reduced = instance.reduced()
    willing = [c for c in reduced.customers if c.valuation >= valuation]
    if not willing:
        raise InputError(f"nobody would pay the --valuation {show(valuation)}")
    return reduced.with_customers((c.first, c.last, valuation, c.count) for c in willing)
