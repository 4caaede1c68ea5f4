"""The paper's false statements, each under every reading that the audit refutes."""

from functools import partial

from highway_verify.algorithms.cycle_as_printed import DEFAULT_READING, MARKINGS, cycle_as_printed
from highway_verify.kernel.terms import Term
from highway_verify.theories.every import Every
from highway_verify.theories.syntax import Family, If, between

from .cycle_statements import AS_PRINTED
from .line_statements import CUT_RATIO, layered, value_of
from .market import TOTAL_VALUATION, Ancestor
from .notions import first, last, n, parent
from .statements import FALSE_STATEMENTS
from .steps import sums
from .traced import Statement, Traced, about, traced

# TREE asks nothing of `parent` away from the paths, which makes a theorem stronger but a denial
# weaker. So a denial is about real trees.
ROOTED = (parent(0) == 0) & Every(lambda i: between(0, parent(i), n) & (Ancestor(i, n) == 0), n + 1)
UNDER_READING = {
    reading: traced(
        f"cycle-as-printed, {reading}", partial(cycle_as_printed, reading=reading), "cycle"
    )
    for reading in MARKINGS
} | {DEFAULT_READING: AS_PRINTED}


def arc_tail(shifted: bool) -> Family:
    return lambda j: If(first(j) == 1, n, first(j) - 1) if shifted else first(j)


def marks(algorithm: Traced) -> Term:
    """The partial sums that Figure 3 draws: -1/2 at a marked end, and 1/2 at any other end."""
    return algorithm.part(lambda it, step: it.sums(step.prices.sums), sums)


def value_of_cut(reading: str) -> Term:
    """Val(J_H): the valuations of the customers whose arc runs from a marked end to another end."""
    drawn, tail = marks(UNDER_READING[reading]), arc_tail(MARKINGS[reading].shifted_arcs)
    return value_of(lambda j: drawn(tail(j)) < drawn(last(j)))


def _quarter(reading: str) -> Statement:
    algorithm = UNDER_READING[reading]
    return about(algorithm, 4 * algorithm.expect(value_of_cut(reading)) == TOTAL_VALUATION)


_LAYERS = value_of_cut(DEFAULT_READING) == layered(AS_PRINTED.prices(lambda step: step.prices))

# By claim, and then by reading. Under "" is the claim itself, which has the first reading.
REFUTED: dict[str, dict[str, Statement]] = {
    **{claim: {"": statement} for claim, statement in FALSE_STATEMENTS.items()},
    "claim-4.1": {"": _quarter(DEFAULT_READING), "shifted-arcs": _quarter("shifted-arcs")},
    "claim-4.2": {"": about(AS_PRINTED, _LAYERS)},
}
REFUTED["thm-4.1"] |= {
    reading: about(algorithm, algorithm.has_ratio(CUT_RATIO))
    for reading, algorithm in UNDER_READING.items()
    if reading != DEFAULT_READING
}
