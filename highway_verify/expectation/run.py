"""One seeded run of a built-in algorithm, beside what it earns on average."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import TYPE_CHECKING

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.chance.sampling import Estimate
from highway_verify.expectation.expected_profit import estimated_profit, exact_expected_profit
from highway_verify.model.errors import HypothesisError, InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import ForbiddenPriceError, PriceModel, profit
from highway_verify.steps.assumptions import Pricing, in_whole_units

if TYPE_CHECKING:
    from highway_verify.steps.sdp_cut import CutReport

CUTS = ("exact", "sdp")
# Items times the size of the instance: some minutes' worth.
_MAX_DERANDOMISED_WORK = 300_000_000


@dataclass(frozen=True)
class Run:
    """`forbidden` says why the model forbids the prices, if it does. They then earn 0.

    `seed` is None if the algorithm drew nothing at random.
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
    work = instance.items * (instance.items + len(instance.customers))
    if algorithm.name.endswith("-derandomized") and work > _MAX_DERANDOMISED_WORK:
        once = algorithm.name.removesuffix("-derandomized")
        raise InputError(
            f"{algorithm.name} runs {once} over {instance.items:,} times, which is out of reach "
            f"at this size; {once} has the same guarantee in expectation"
        )
    seen = instance if valuation is None else flattened(instance, valuation)
    function: Callable[..., Sequence[Number]] = algorithm.function
    sdp = None
    if cut == "sdp":
        from highway_verify.steps.sdp_cut import SdpCut

        sdp = SdpCut()
        function = partial(function, cut=sdp)
    pricing: Pricing = function if valuation is None else lambda _, rng: function(seen, rng)

    rng = Random(seed)
    try:
        prices = tuple(pricing(instance, rng))
    except HypothesisError as error:
        if algorithm.topology != instance.topology:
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
    expected: Number | Estimate | None = earned
    if drew:
        expected = None if sdp else exact_expected_profit(pricing, instance, model)
    if expected is None:
        expected = estimated_profit(pricing, instance, model, seed)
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
