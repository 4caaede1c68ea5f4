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
    """An algorithm on so many items and the valuations s..l, for each s. `curves` bound it."""

    algorithm: str
    items: int
    l: int
    curves: tuple[Curve, ...]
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
    """`ratios` is the range of the upright axis, and `beside` is drawn for comparison."""

    title: str
    families: tuple[Family, ...]
    ratios: tuple[float, float]
    least_r: Fraction = Fraction(1, 8)
    beside: tuple[Curve, ...] = ()
    marks: tuple[Mark, ...] = ()

    @property
    def curves(self) -> list[Curve]:
        return [*(curve for family in self.families for curve in family.curves), *self.beside]


def _written(ratio: Term) -> Callable[[int, int], Fraction]:
    bound = parse_bound(bound_text(ratio))
    return lambda s, l: bound.enclosure(s, l, 1).high


def _harmonic(s: int, l: int) -> Fraction:
    return 4 * sum((Fraction(1, k) for k in range(s + 1, l + 1)), Fraction(1))


_HALF, _L = Fraction(1, 2), 8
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

LINES = Panel(
    "Lines: the better of the two",
    (Family("line-combined", 2, _L, (_BETTER,)),),
    (2, 14),
    beside=(_RANDOM, _CUT, _SHARPER),
    marks=(
        Mark("\N{GREEK SMALL LETTER ALPHA}", _RANDOM, _CUT, Fraction(1, 8), _HALF),
        Mark("1/√e", _RANDOM, _CUT, _HALF, Fraction(1)),
    ),
)
TREES_NEAR_ONE = Panel(
    "Trees, near r = 1",
    (Family("tree-random", 2, 24, _TREE), Family("tree-cut", 2, 24, _TREE_CUT)),
    (3.5, 7.5),
    least_r=Fraction(3, 4),
)
PANELS = (
    Panel("Lines: Line_Random", (Family("line-random", 3, _L, (_RANDOM, _SHARPER)),), (2, 25)),
    Panel("Lines: Line_Cut", (Family("line-cut", 2, _L, (_CUT, _HARMONIC)),), (2, 14)),
    LINES,
    Panel(
        "Cycles",
        (
            Family("cycle-as-printed", 2, _L, _CYCLE, "copy-predecessor"),
            Family("cycle-cut", 3, _L, _CYCLE_CUT),
        ),
        (2, 14),
    ),
    Panel(
        "Trees",
        (Family("tree-random", 2, _L, _TREE), Family("tree-cut", 2, _L, _TREE_CUT)),
        (2, 20),
    ),
    TREES_NEAR_ONE,
)
