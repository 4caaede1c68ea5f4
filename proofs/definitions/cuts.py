"""Directed cuts, what a cut routine may be, and the one result that is cited."""

from dataclasses import dataclass
from fractions import Fraction

from highway_verify.kernel.notation import Argument, Value, as_term, call
from highway_verify.kernel.rules import axiom
from highway_verify.kernel.terms import BOOL, INT, REAL, Symbol, Term
from highway_verify.theories.every import Every
from highway_verify.theories.expectation import SampleSpace
from highway_verify.theories.foundations import Power
from highway_verify.theories.sums import Max, Sum
from highway_verify.theories.syntax import And, Bool, If, Implies, Int, Real, below, indicator

from .notions import m, notion
from .steps import without

# Arc j, for j < m, runs from tail(j) to head(j). `side` is true on R, and false on L.
tail, head, nodes, side = Int("tail", 1), Int("head", 1), Int("nodes"), Bool("side", 1)
code, node = Int("code"), Int("node")
GRAPH = And(nodes >= 0, m >= 0, Every(lambda j: below(tail(j), nodes) & below(head(j), nodes), m))

_top = Power(2, nodes - 1)
Digit = notion(
    "digit",
    [code, node, nodes],
    False,
    "one binary digit of a code that has a digit for each node",
    lambda lower: If(node == nodes - 1, code >= _top, lower(without(_top, code), node)),
    varying=[code, node],
)
CutSize = notion(
    "cut_size",
    [tail, head, side],
    Sum(lambda j: indicator(~side(tail(j)) & side(head(j))), m),
    "how many arcs run from L to R",
)
MaxCut = notion(
    "max_cut",
    [tail, head, nodes],
    Max(lambda code: CutSize(tail, head, lambda u: Digit(code, u, nodes)), Power(2, nodes)),
    "the greatest size of a directed cut, over all splits of the nodes",
)
CutSums = notion(
    "cut_sums",
    [side, node],
    indicator((node != 0) & side(node)),
    "partial sums 0 on L and 1 on R, after node 0 has moved into L",
)


@dataclass(frozen=True, eq=False)
class Routine:
    """A distribution over the cuts of a graph. `sides(point, u)` tells whether u is in R."""

    graph: tuple[Term, Term, Term]
    space: SampleSpace
    sides: Term

    @property
    def expected_size(self) -> Term:
        tails, heads, _ = self.graph
        return self.space.expect(
            lambda point: CutSize(tails, heads, lambda u: self.sides(point, u))
        )

    def meets_ratio(self, a: Value) -> Term:
        """Its expected size is at least 2/a of the maximum. An exact cut has a = 2."""
        return 2 * MaxCut(*self.graph) <= a * self.expected_size


def any_routine(graph: tuple[Term, Term, Term], suffix: str = "") -> Routine:
    """It is made of variables, so what is proved of it holds of every routine."""
    space = SampleSpace(Real(f"cut_weight{suffix}", 1), Int(f"cuts{suffix}"))
    return Routine(graph, space, Bool(f"cut_side{suffix}", 2))


PAPER_A = 2 / Fraction("0.859")
# The a that a routine promises, by its name in a plan. The others promise nothing.
PROMISED_A: dict[str, Value] = {"exact": 2, "certified": PAPER_A}
CITED_ROUTINE = "feige-goemans"

_GRAPH_SORTS = (tail.sort, head.sort, INT, INT)
FG_CUTS = Symbol("feige_goemans_cuts", _GRAPH_SORTS, INT)
FG_WEIGHT = Symbol("feige_goemans_weight", (*_GRAPH_SORTS, INT), REAL)
FG_SIDE = Symbol("feige_goemans_side", (*_GRAPH_SORTS, INT, INT), BOOL)


def feige_goemans(graph: tuple[Term, Term, Term]) -> Routine:
    """Nothing is known of it but the axiom below."""
    on: tuple[Argument, ...] = (*graph, m)
    weight = as_term(lambda point: call(FG_WEIGHT, *on, point), Real("weight", 1).sort)
    sides = as_term(lambda point, u: call(FG_SIDE, *on, point, u), Bool("sides", 2).sort)
    return Routine(graph, SampleSpace(weight, call(FG_CUTS, *on)), sides)


_cited = feige_goemans((tail, head, nodes))
CITED = axiom(
    CITED_ROUTINE,
    Implies(GRAPH, _cited.space.is_distribution & _cited.meets_ratio(PAPER_A)),
    "cited from Feige and Goemans (1995): on every directed graph, their algorithm's cut has "
    "an expected size of at least 0.859 of the maximum",
)
