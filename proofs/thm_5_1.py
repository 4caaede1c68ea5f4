"""Theorem 5.1, which is false where r is near 1."""

from collections.abc import Iterator

import sympy

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit.algebra import Answer, algebra, same
from highway_verify.audit.claim import Note, PaperClaim
from highway_verify.audit.searches import fuzzed
from highway_verify.spaces.space import Space

from .standard_checks import refutation

BOUND = "16/(3*r)"


def _straight_path() -> Iterator[Answer]:
    k, l = sympy.symbols("k l", integer=True, positive=True)
    ratio = l * (l + 1) ** 2 / sympy.summation(k * (l + 1 - k), (k, 1, l))
    yield same(ratio - sympy.Rational(16, 3), 2 * (l - 7) / (3 * (l + 2)))
    yield same(sympy.limit(ratio, l, sympy.oo), 6)


CLAIM = PaperClaim(
    "thm-5.1",
    "Tree_Random: 16/(3r)",
    "On a tree, the optimum is at most 16/(3r) times the expected profit of Tree_Random.",
    formula=r"\mathrm{Opt} \leq \frac{16}{3r} \cdot \mathrm{E}[\mathrm{Profit}(\sigma)]",
    expected="refuted",
    repair="thm-5.1-repaired",
    finding="Theorem 5.1 fails for r near 1, whether edges or vertices are priced: a path "
    "straight toward the root behaves as on a line, where the ratio tends to 6.",
    checks=[
        refutation("tree-random", BOUND, Space("tree", priced="edges")),
        refutation("tree-random", BOUND, Space("tree", priced="vertices")),
        fuzzed(algorithm_named("tree-random"), BOUND, Space("tree", 2, 2, range(1, 21))),
        algebra(
            "For one customer of valuation l on a straight path, the ratio exceeds 16/3 by 2(l - "
            "7)/(3(l + 2)), and tends to 6.",
            _straight_path,
        ),
    ],
    notes=[
        Note(
            "The paper defines neither the tree problem nor its DAG. Here an item, edge or "
            "vertex, costs its partial sum less its parent's."
        ),
        Note("The caption of Figure 5 says Line_Random where it means Tree_Random."),
    ],
)
