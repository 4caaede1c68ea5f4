"""Two more ratios for scaled levels: line-levels, and Figure 3 with the line's graph."""

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.kernel.notation import Value, as_term
from highway_verify.kernel.terms import Term
from highway_verify.theories.foundations import ln
from highway_verify.theories.syntax import Int

from .line_statements import CUT_RATIO
from .market import r
from .traced import about, built_in_algorithm, traced


def uniform_odds(top: Value) -> Term:
    """2q/(q - 1), for the q levels 0..top."""
    return 2 * (as_term(top) + 1) / top


def scale_factor(dearest: Value) -> Term:
    return 1 + ln(dearest / r)


# The meaning of `best_top` is any top from 1 on, so this holds for every q >= 2.
LINE_LEVELS, TOP = built_in_algorithm("line-levels"), Int("top")
LEVELS_RATIO = uniform_odds(TOP) * scale_factor(TOP)
THM_3_2_LEVELS = about(LINE_LEVELS, LINE_LEVELS.has_ratio(LEVELS_RATIO))

_reading = algorithm_named("cycle-as-printed", "as-on-line")
AS_ON_LINE = traced("cycle-as-printed (reading as-on-line)", _reading.function, "cycle")
THM_4_1_AS_ON_LINE = about(AS_ON_LINE, AS_ON_LINE.has_ratio(CUT_RATIO))
