"""The exact supremum of Opt/E for any number of customers, in the coupon model.

The unknowns are the counts of each type of customer. Opt is the greatest of finitely many linear
functions of them, one for each price vector worth trying, and E is convex in them. So each price
vector gives one linear program. Its solution is a lower bound. Its dual is a linear function below
E, which shows at once, for many price vectors, that they cannot do better.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import comb

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.market import incidence
from highway_verify.expectation.measure import Measurement
from highway_verify.expectation.plan_facts import exact_plan, takes
from highway_verify.expectation.symmetry import distinct_frames
from highway_verify.expectation.tables import customer_types, tables
from highway_verify.model.errors import HypothesisError, InputError
from highway_verify.model.pricing import COUPON
from highway_verify.spaces.space import Space, counted
from highway_verify.steps import plan as p
from highway_verify.workers import Progress
from highway_verify.worst_case.cones import convex_cases
from highway_verify.worst_case.price_vertices import vertex_payments
from highway_verify.worst_case.programs import Programs
from highway_verify.worst_case.witness import Extreme, witness

MAX_BASES = 200_000_000
_STEPS_OF_PROGRESS = 1000


@dataclass(frozen=True)
class WorstCase:
    """`ratio` is the supremum, or `math.inf`. `witness` attains it, or comes within 0.01% of it.

    Where it matters which maximum cut is taken, the supremum is over all. `built_in_cut_ratio` is
    that for the built-in choice alone, and `cut` is set if the witness needs another.
    """

    ratio: Fraction | float
    witness: Measurement
    coverage: str
    cut: tuple[int, ...] | None = None
    built_in_cut_ratio: Fraction | float | None = None

    @property
    def attained(self) -> bool:
        return self.witness.ratio == self.ratio


def worst_case(algorithm: Algorithm, space: Space, progress: Progress | None = None) -> WorstCase:
    """Over instances of exactly `space.items` items whose s and l are the ends of its valuations.

    `space.customers` plays no part.
    """
    plan = exact_plan(algorithm)
    _require_feasible(algorithm, space)
    try:
        worst = _greatest(plan, space, None, progress, any_cut=False)
        built_in_cut_ratio = None
        if _choice_of_cut_matters(plan):
            built_in_cut_ratio = worst.ratio
            worst = _greatest(plan, space, worst, progress, any_cut=True)
        measured = witness(algorithm, worst)
    except TooLargeError as error:
        raise InputError(f"{error}; try fewer items or lower valuations") from None
    return WorstCase(worst.ratio, measured, _describe(space), worst.table.cut, built_in_cut_ratio)


def _choice_of_cut_matters(plan: p.Plan) -> bool:
    match plan.prices:
        case p.BestMultiple(p.PricesFromSums()) if plan.single_valuation:
            return False
    return takes(plan.prices, p.CutSums)


def _greatest(
    plan: p.Plan,
    space: Space,
    worst: Extreme | None,
    progress: Progress | None,
    any_cut: bool,
) -> Extreme:
    frames = distinct_frames(plan, space, space.items)
    for frames_done, frame in enumerate(frames):
        bundles = space.bundles(frame)
        types = customer_types(bundles, space.valuations)
        every = tables(plan, frame, types, COUPON, any_cut=any_cut)
        cases = [case for table in every for case in convex_cases(table, len(bundles))]
        payments, unit = vertex_payments(incidence(frame, bundles), space.valuations)
        for cases_done, table in enumerate(cases):
            programs = Programs(frame, types, table, payments, unit)
            while programs.left:
                worst = programs.solve_next(worst)
                if progress:
                    share = (cases_done + 1 - programs.left / len(payments)) / len(cases)
                    share = (frames_done + share) / len(frames)
                    progress(int(share * _STEPS_OF_PROGRESS), _STEPS_OF_PROGRESS)
    assert worst is not None
    return worst


def _require_feasible(algorithm: Algorithm, space: Space) -> None:
    if algorithm.topology != space.topology:
        raise InputError(f"{algorithm.name} has no linear programs on a {space.topology}")
    if (algorithm.plan.single_valuation or space.single_valuation) and len(space.valuations) > 1:
        raise HypothesisError(
            f"{algorithm.name} assumes a single valuation; give one, such as --valuations 1"
        )
    n = space.items
    bundles = n * (n - 1) + 1 if space.topology == "cycle" else n * (n + 1) // 2
    bases = comb(bundles, n) * len(space.valuations) ** n
    if bases * (2 ** (n - 1) if space.topology == "tree" else 1) * bundles > MAX_BASES:
        raise InputError(
            f"{n} items with {counted(len(space.valuations), 'valuation')} are too many: there are "
            f"{counted(bases, 'price vector')} to try on each {space.topology}"
        )


def _describe(space: Space) -> str:
    s, l = space.valuations[0], space.valuations[-1]
    family = space.describe("any number of customers", counted(space.items, "item"))
    return family + (f" (both {s} and {l} occur)" if s < l else "")
