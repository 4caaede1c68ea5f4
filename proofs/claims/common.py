"""What several claims share: the form of a proof, searches, and hypotheses."""

from collections.abc import Callable, Iterator
from fractions import Fraction

import sympy

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit.algebra import Decided, algebra, positive, same
from highway_verify.audit.claim import Assumption, Check
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import expecting, fuzzed, solver_search, swept
from highway_verify.expectation.plan_facts import grows_with_l
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.pricing import PriceModel
from highway_verify.spaces.space import Space
from highway_verify.theories.foundations import ln

from ..definitions.line_statements import CUT_RATIO
from ..definitions.market import r
from ..definitions.traced import Statement, Traced
from ..guarantees import bound_text
from ..tie.comparing import model_of

CUT_BOUND, NEARLY_CUT_RATIO = bound_text(CUT_RATIO), Fraction("3.99") * (1 - ln(r))


def proof_of(statement: Statement, theorem: Callable[[], Theorem], twin: Twin) -> Proof:
    return Proof(statement.term, theorem, twin, about=tuple(map(model_of, statement.about)))


def ratio_searches(subject: Traced, ratio: Term) -> list[Check]:
    algorithm, bound, topology = algorithm_named(subject.name), bound_text(ratio), subject.topology
    draws_sums = isinstance(subject.meaning, str) or grows_with_l(subject.meaning.plan)
    # Running an algorithm that draws its sums takes (l + 1)^(n + 1) runs an instance.
    # One without a plan may do so too.
    small = Space(topology, 2 if draws_sums else 3, 2, range(1, 4))
    wide = Space(topology, 6, 5, range(1, 201))
    return [
        solver_search(algorithm, bound, Space(topology, 3, 3, range(1, 7))),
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


def coupon_model(subject: Traced, ratio: Term) -> Assumption:
    """The same ratio, with both the algorithm and the optimum scored in the discount model."""
    algorithm, bound = algorithm_named(subject.name), bound_text(ratio)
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


def _facts_about_ln() -> Iterator[Decided]:
    x, y = sympy.symbols("x y", positive=True)
    yield same(sympy.expand_log(sympy.log(x * y)), sympy.log(x) + sympy.log(y))
    gap = x - 1 - sympy.log(x)
    yield from (same(gap.subs(x, 1), 0), same(gap.diff(x).subs(x, 1), 0), positive(gap.diff(x, 2)))


LN_FACTS = algebra(
    "The two trusted facts about ln: ln(xy) = ln x + ln y, and x - 1 - ln x is convex with its "
    "minimum 0 at x = 1.",
    _facts_about_ln,
)
