"""The claims about trees. Theorem 5.1 is false where r is near 1."""

from collections.abc import Iterator
from fractions import Fraction

import sympy

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit.algebra import Decided, algebra, positive, same
from highway_verify.audit.claim import Assumption, Note, PaperClaim
from highway_verify.audit.proof import Twin
from highway_verify.audit.searches import fuzzed, solver_search
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.syntax import larger, real

from ..definitions import tree_statements as stated
from ..definitions.line_statements import CUT_RATIO
from ..definitions.tree_statements import PRINTED_TREE_RATIO, TREE_CUT, TREE_RANDOM, TREE_RATIO
from ..general.built_in import tree_cut_ratio
from ..guarantees import bound_text
from ..tree import random_sums
from .common import LN_FACTS, NEARLY_CUT_RATIO, coupon_model, proof_of, ratio_searches, refutation

BOUND = bound_text(PRINTED_TREE_RATIO)


def _straight_path() -> Iterator[Decided]:
    k, l = sympy.symbols("k l", integer=True, positive=True)
    ratio = l * (l + 1) ** 2 / sympy.summation(k * (l + 1 - k), (k, 1, l))
    yield same(ratio - sympy.Rational(16, 3), 2 * (l - 7) / (3 * (l + 2)))
    yield same(sympy.limit(ratio, l, sympy.oo), 6)


def _beats_printed_bound() -> Iterator[Decided]:
    r, t = sympy.symbols("r t", positive=True)
    product = 4 * r * (1 - sympy.log(r))
    yield positive(product.diff(r).subs(r, sympy.exp(-t)))
    yield positive(sympy.Rational(16, 3) - product.subs(r, 1))


THEOREM = PaperClaim(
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


REPAIRED = PaperClaim(
    "thm-5.1-repaired",
    "Tree_Random: max(6, 16/(3r))",
    "On a tree with edges or vertices priced, the optimum is at most max(6, 16/(3r)) times the "
    "expected profit of Tree_Random. For r <= 8/9 that is the printed 16/(3r).",
    formula=r"\mathrm{Opt} \leq \max(6,\ \frac{16}{3r}) \cdot \mathrm{E}[\mathrm{Profit}(\sigma)]",
    amends="thm-5.1",
    finding="Tree_Random has the ratio max(6, 16/(3r)), so the printed bound is right for r <= "
    "8/9.",
    proof=proof_of(
        stated.THM_5_1_REPAIRED,
        random_sums.repaired_tree,
        Twin(
            "5.9 in place of 6",
            TREE_RATIO,
            larger(real(Fraction("5.9")), PRINTED_TREE_RATIO),
            Instance.tree([(1, 2)], [(1, 2, 60)]),
        ),
    ),
    checks=ratio_searches(TREE_RANDOM, TREE_RATIO),
    assumptions=[
        Assumption(
            "r-at-most-8/9",
            "The ratio 16/(3r) is claimed only where r <= 8/9.",
            solver_search(algorithm_named("tree-random"), BOUND, Space("tree")),
        ),
        coupon_model(TREE_RANDOM, TREE_RATIO),
    ],
)


IMPROVED = PaperClaim(
    "thm-5.1-improved",
    "tree-cut: 4(1 - ln r)",
    "On a tree with edges or vertices priced, draw each partial sum from {0, x} and keep the best "
    "x. The optimum is at most 4(1 - ln r) times the expected profit.",
    formula=r"s_u \in \{0, x\} \ \Rightarrow\ \mathrm{Opt} \leq 4(1 - \ln r) \cdot "
    r"\mathrm{E}[\mathrm{Profit}(p)]",
    amends="thm-5.1",
    finding="On trees, Line_Cut's method has the ratio 4(1 - ln r), better than 16/(3r) at every "
    "r.",
    proof=proof_of(
        stated.THM_5_1_IMPROVED,
        tree_cut_ratio,
        Twin(
            "3.99 in place of 4", CUT_RATIO, NEARLY_CUT_RATIO, Instance.tree([(1, 2)], [(1, 2, 1)])
        ),
    ),
    checks=[
        LN_FACTS,
        algebra(
            "4r(1 - ln r) rises on (0, 1] to 4, so 4(1 - ln r) < 16/(3r).", _beats_printed_bound
        ),
        *ratio_searches(TREE_CUT, CUT_RATIO),
    ],
    assumptions=[coupon_model(TREE_CUT, CUT_RATIO)],
)
