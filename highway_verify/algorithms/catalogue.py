"""The built-in algorithms by name, each with the claim that states its ratio."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from highway_verify.algorithms.cycle_as_printed import READINGS, cycle_as_printed
from highway_verify.algorithms.cycle_cut import cycle_cut, cycle_cut_derandomized
from highway_verify.algorithms.cycle_single_val import cycle_single_val
from highway_verify.algorithms.line_combined import line_combined
from highway_verify.algorithms.line_cut import line_cut, line_cut_derandomized
from highway_verify.algorithms.line_levels import line_levels
from highway_verify.algorithms.line_random import line_random
from highway_verify.algorithms.line_single_val import line_single_val
from highway_verify.algorithms.tree_cut import tree_cut
from highway_verify.algorithms.tree_random import tree_random
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Topology
from highway_verify.model.numbers import Number
from highway_verify.steps.assumptions import Pricing
from highway_verify.steps.plan import Plan
from highway_verify.steps.tracing import plan_of


@dataclass(frozen=True)
class Algorithm:
    """`claim` is the id of the statement that bounds Opt/E for its plan, if there is one."""

    name: str
    topology: Topology
    function: Pricing
    claim: str = ""
    single_valuation: bool = False
    reading: str | None = None
    readings: tuple[str, ...] = ()
    # Each reading that has a claim of its own, with that claim.
    reading_claims: tuple[tuple[str, str], ...] = field(default=(), kw_only=True)

    @cached_property
    def plan(self) -> Plan:
        """The steps that the function takes, or a `NoPlanError` that names the line."""
        return plan_of(self.function, self.topology, self.name)


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm("line-random", "line", line_random, "thm-3.1"),
        Algorithm("line-cut", "line", line_cut, "thm-3.2"),
        Algorithm("line-cut-derandomized", "line", line_cut_derandomized, "rem-3.1"),
        Algorithm("line-combined", "line", line_combined, "thm-3.3"),
        Algorithm("line-levels", "line", line_levels, "thm-3.2-levels"),
        Algorithm("line-single-val", "line", line_single_val, "claim-4.4-exact", True),
        Algorithm(
            "cycle-as-printed",
            "cycle",
            cycle_as_printed,
            "thm-4.1",
            readings=(*READINGS,),
            reading_claims=(("as-on-line", "thm-4.1-as-on-line"),),
        ),
        Algorithm("cycle-cut", "cycle", cycle_cut, "thm-4.1-repaired"),
        Algorithm("cycle-cut-derandomized", "cycle", cycle_cut_derandomized, "thm-4.1-repaired"),
        Algorithm("cycle-single-val", "cycle", cycle_single_val, "thm-4.2-exact", True),
        Algorithm("tree-random", "tree", tree_random, "thm-5.1-repaired"),
        Algorithm("tree-cut", "tree", tree_cut, "thm-5.1-improved"),
    )
}


def algorithm_named(name: str, reading: str | None = None) -> Algorithm:
    """Look an algorithm up. One that the paper leaves open takes a reading."""
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise InputError(f"algorithm {name!r} is not one of {', '.join(ALGORITHMS)}")
    algorithm = ALGORITHMS[name]
    if reading is None:
        return algorithm
    if not algorithm.readings:
        others = ", ".join(other.name for other in ALGORITHMS.values() if other.readings)
        raise InputError(f"only {others} has readings, and {name} has none")
    if reading not in algorithm.readings:
        raise InputError(f"reading {reading!r} is not one of {', '.join(algorithm.readings)}")
    function: Callable[..., Sequence[Number]] = algorithm.function
    claim = dict(algorithm.reading_claims).get(reading, algorithm.claim)
    return replace(
        algorithm, function=partial(function, reading=reading), reading=reading, claim=claim
    )
