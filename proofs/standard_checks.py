"""The searches that every claimed ratio gets, and the hypotheses that several claims share."""

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit.claim import Assumption, Check
from highway_verify.audit.searches import expecting, fuzzed, solver_search, swept
from highway_verify.expectation.plan_facts import grows_with_l
from highway_verify.model.pricing import PriceModel
from highway_verify.spaces.space import Space

CUT_BOUND = "4*(1 - ln(r))"


def ratio_searches(name: str, bound: str) -> list[Check]:
    algorithm = algorithm_named(name)
    topology, draws_sums = algorithm.topology, grows_with_l(algorithm.plan)
    # Running an algorithm that draws its sums takes (l + 1)^(n + 1) runs an instance.
    small = Space(topology, 2 if draws_sums else 3, 2, range(1, 4))
    wide = Space(topology, 6, 5, range(1, 201))
    return [
        solver_search(
            algorithm, bound, Space(topology, 3, 3, range(1, 5 if topology == "tree" else 7))
        ),
        swept(algorithm, bound, small),
        fuzzed(algorithm, bound, wide, cases=50 if draws_sums else 100),
    ]


def refutation(name: str, bound: str, space: Space, reading: str | None = None) -> Check:
    """Z3 looks through a whole space, smallest first, with no hint of where."""
    return expecting("refuted", solver_search(algorithm_named(name, reading), bound, space))


def coupon_assumption(without: Check) -> Assumption:
    return Assumption(
        "coupon-model", "A bundle with a negative price costs the seller nothing.", without
    )


def coupon_model(name: str, bound: str) -> Assumption:
    """The same ratio, with both the algorithm and the optimum scored in the discount model."""
    algorithm = algorithm_named(name)
    space = Space(algorithm.topology, 3, 3, range(1, 5))
    return coupon_assumption(solver_search(algorithm, bound, space, PriceModel("discount")))


def independence(without: Check) -> Assumption:
    return Assumption(
        "pairwise-independence", "Any two marks are independent, and not just fair.", without
    )


def single_valuation(without: Check) -> Assumption:
    return Assumption("single-valuation", "Every customer has the same valuation.", without)


def u0_in_l(without: Check) -> Assumption:
    return Assumption("u0-in-L", "The first node of the DAG is moved into L.", without)
