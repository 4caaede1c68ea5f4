"""What is claimed about trees: section 5 of the paper, its repair, and a better algorithm."""

from highway_verify.theories.syntax import Implies, larger, real

from .line_statements import CUT_RATIO
from .market import r
from .traced import about, built_in_algorithm

TREE_RANDOM, TREE_CUT = built_in_algorithm("tree-random"), built_in_algorithm("tree-cut")
PRINTED_TREE_RATIO = 16 / (3 * r)
TREE_RATIO = larger(real(6), PRINTED_TREE_RATIO)

# This one is false.
THM_5_1 = about(TREE_RANDOM, TREE_RANDOM.has_ratio(PRINTED_TREE_RATIO))

THM_5_1_REPAIRED = about(
    TREE_RANDOM,
    TREE_RANDOM.has_ratio(TREE_RATIO) & Implies(9 * r <= 8, TREE_RATIO == PRINTED_TREE_RATIO),
)
THM_5_1_IMPROVED = about(TREE_CUT, TREE_CUT.has_ratio(CUT_RATIO))
