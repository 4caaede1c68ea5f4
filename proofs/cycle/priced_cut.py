"""Why a cut of ratio 2/a gives prices of ratio a, on a line of its own or on a cycle's G_out."""

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, substitute
from highway_verify.theories.arithmetic import scaled
from highway_verify.theories.proving import Facts, flattened, prove
from highway_verify.theories.syntax import And, Implies, Int, real
from highway_verify.theories.tactics import linearity, termwise

from ..definitions.cuts import CutSize, MaxCut, Routine
from ..definitions.cycle_statements import a
from ..definitions.notions import l

point, v = Int("point"), real(l)


def mean(routine: Routine, quantity: Term) -> Term:
    """The mean of a quantity that depends on which cut, `point`, the routine returns."""
    return routine.space.expect(lambda chosen: substitute(quantity, {point: chosen}))


def size_of_cut(routine: Routine) -> Term:
    tails, heads, _ = routine.graph
    return CutSize(tails, heads, lambda u: routine.sides(point, u))


def ratio_of_priced_cut(
    market: Term, routine: Routine, optimum: Term, earned: Term, by: Facts
) -> Theorem:
    """`by` shows that optimum <= 2v maxdicut, and that each arc of the cut has `earned` v."""
    given = And(market, routine.space.is_distribution, routine.meets_ratio(a), a >= 2)
    size, paid = routine.expected_size, mean(routine, v * size_of_cut(routine))
    known = list(flattened(by))
    facts: Facts = [
        termwise(
            "on average over the cuts",
            market & routine.space.is_distribution,
            paid <= mean(routine, earned),
            lambda p, _: [each.at(point=p) for each in known if point in each.statement.variables],
        ),
        [linearity(paid), known],
        [
            scaled(v, 2 * MaxCut(*routine.graph), a * size),
            scaled(a, v * size, mean(routine, earned)),
        ],
    ]
    statement = Implies(given, optimum <= a * mean(routine, earned))
    return prove("a cut of ratio 2/a earns 1/a of the optimum", statement, facts)
