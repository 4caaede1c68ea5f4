"""Which bounds and worst cases each plot shows. The bounds are those that the claims search."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from highway_verify.bounds.bound import parse_bound
from highway_verify.kernel.terms import Term
from highway_verify.proofs.claims.line_random import SHARPER_RATIO
from highway_verify.proofs.definitions.line_statements import (
    COMBINED_RATIO,
    CUT_RATIO,
    RANDOM_RATIO,
)
from highway_verify.proofs.definitions.tree_statements import PRINTED_TREE_RATIO, TREE_RATIO
from highway_verify.proofs.guarantees import bound_text
from highway_verify.steps.sums import best_top_for

_L = 200


@dataclass(frozen=True)
class Curve:
    """`value(s, l)` is the bound, or a hair above it. If `l` is set, r alone does not fix it."""

    claim: str
    label: str
    value: Callable[[int, int], Fraction]
    up_to: Fraction = Fraction(1)
    l: int | None = None


@dataclass(frozen=True)
class Family:
    """An algorithm on the valuations s..l, for several s. `curves` bound it.

    `items` is None for any number, and fixed only where the algorithm looks at its customers.
    """

    algorithm: str
    curves: tuple[Curve, ...]
    l: int = _L
    items: int | None = None
    reading: str | None = None


@dataclass(frozen=True)
class Mark:
    """The r between `low` and `high` at which two curves cross."""

    name: str
    one: Curve
    other: Curve
    low: Fraction
    high: Fraction


@dataclass(frozen=True)
class Panel:
    """`ratios` is the range of the upright axis."""

    title: str
    families: tuple[Family, ...]
    ratios: tuple[float, float]
    least_r: Fraction = Fraction(1, 8)
    marks: tuple[Mark, ...] = ()

    @property
    def curves(self) -> list[Curve]:
        return [curve for family in self.families for curve in family.curves]


def _written(ratio: Term) -> Callable[[int, int], Fraction]:
    bound = parse_bound(bound_text(ratio))
    return lambda s, l: bound.enclosure(s, l, 1).high


def _levels(s: int, l: int) -> Fraction:
    top = best_top_for(s, l)
    return parse_bound(f"2*(1 + 1/{top})*(1 + ln({top}/r))").enclosure(s, l, 1).high


def _harmonic(s: int, l: int) -> Fraction:
    return 4 * sum((Fraction(1, k) for k in range(s + 1, l + 1)), Fraction(1))


_HALF = Fraction(1, 2)
_LOG = _written(CUT_RATIO)
_RANDOM = Curve("thm-3.1", "max(3/r, 6)", _written(RANDOM_RATIO))
_SHARPER = Curve("thm-3.1-improved", "6/(r(3 - 2r))", _written(SHARPER_RATIO), _HALF)
_CUT = Curve("thm-3.2", "4(1 - ln r)", _LOG)
_HARMONIC = Curve("thm-3.2-improved", f"4(1 + H({_L}) - H(s))", _harmonic, l=_L)
_BETTER = Curve("thm-3.3", "the smaller of the paper's two", _written(COMBINED_RATIO))
_CYCLE = (Curve("thm-4.1", "4(1 - ln r)", _LOG),)
_CYCLE_CUT = (Curve("thm-4.1-repaired", "4(1 - ln r), for cycle-cut", _LOG),)
_TREE = (
    Curve("thm-5.1", "16/(3r)", _written(PRINTED_TREE_RATIO)),
    Curve("thm-5.1-repaired", "max(6, 16/(3r))", _written(TREE_RATIO)),
)
_TREE_CUT = (Curve("thm-5.1-improved", "4(1 - ln r), for tree-cut", _LOG),)
_LEVELS = Curve("thm-3.2-levels", "(2q/(q - 1))(1 + ln((q - 1)/r))", _levels)

_WIDE = Fraction(1, 100)
_LINE_RANDOM = Panel("Lines: Line_Random", (Family("line-random", (_RANDOM, _SHARPER)),), (3, 25))
_LINE_CUT = Panel("Lines: Line_Cut", (Family("line-cut", (_CUT, _HARMONIC)),), (3, 25), _WIDE)
_LINES = Panel(
    "Lines: the better of both; line-levels",
    (Family("line-combined", (_BETTER,)), Family("line-levels", (_LEVELS,))),
    (3, 25),
    _WIDE,
    marks=(
        Mark("\N{GREEK SMALL LETTER ALPHA}", _RANDOM, _CUT, Fraction(1, 8), _HALF),
        Mark("1/√e", _RANDOM, _CUT, _HALF, Fraction(1)),
    ),
)
TREES_NEAR_ONE = Panel(
    "Trees, near r = 1",
    (Family("tree-random", _TREE, l=24), Family("tree-cut", _TREE_CUT, l=24)),
    (3.5, 7.5),
    least_r=Fraction(3, 4),
)
# The panels of docs/bounds.svg.
SUMMARY = (_LINE_RANDOM, _LINE_CUT, _LINES, TREES_NEAR_ONE)
PANELS = (
    _LINE_RANDOM,
    _LINE_CUT,
    _LINES,
    Panel(
        "Cycles",
        (
            Family("cycle-as-printed", _CYCLE, l=8, items=2, reading="copy-predecessor"),
            Family("cycle-cut", _CYCLE_CUT),
        ),
        (3, 14),
    ),
    Panel("Trees", (Family("tree-random", _TREE), Family("tree-cut", _TREE_CUT)), (3, 25)),
    TREES_NEAR_ONE,
)
