"""The built-in claims that are instances of the general theorems."""

from functools import cache

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.rules import Theorem
from highway_verify.steps.plan import DrawnSums
from highway_verify.theories.proving import prove

from ..definitions.cycle_statements import CYCLE_CUT, CYCLE_CUT_DERANDOMIZED, THM_4_1_REPAIRED
from ..definitions.level_statements import (
    AS_ON_LINE,
    LINE_LEVELS,
    THM_3_2_LEVELS,
    THM_4_1_AS_ON_LINE,
    TOP,
    uniform_odds,
)
from ..definitions.line_statements import CUT_RATIO
from ..definitions.notions import n
from ..definitions.tree_statements import THM_5_1_IMPROVED, TREE_CUT
from ..lemmas.parities import digits_suffice
from .inheriting import drawing_of
from .instances import uniform_levels
from .ratios import ratio_facts


@cache
def levels_on_line() -> Theorem:
    meaning, sums = LINE_LEVELS.meaning, DrawnSums(0, "best")
    if isinstance(meaning, str) or meaning.plan.draws != (sums,):
        raise Malformed("thm-3.2-levels: line-levels does not draw equally likely levels, once")
    ratio = uniform_levels(drawing_of(meaning, sums), TOP, uniform_odds(TOP))
    return prove("thm-3.2-levels", THM_3_2_LEVELS.term, [ratio])


@cache
def cycle_as_on_line() -> Theorem:
    return prove("thm-4.1-as-on-line", THM_4_1_AS_ON_LINE.term, ratio_facts(AS_ON_LINE, CUT_RATIO))


@cache
def repaired_cycle() -> Theorem:
    ratios = [ratio_facts(each, CUT_RATIO) for each in (CYCLE_CUT, CYCLE_CUT_DERANDOMIZED)]
    return prove(
        "thm-4.1-repaired", THM_4_1_REPAIRED.term, [ratios, [digits_suffice().at(coins=n)]]
    )


@cache
def tree_cut_ratio() -> Theorem:
    return prove("thm-5.1-improved", THM_5_1_IMPROVED.term, ratio_facts(TREE_CUT, CUT_RATIO))
