"""The words that every argument uses: logic, sums, `calc` and the market.

It is the one module that is imported with `*`. Statements and lemmas are imported by name.
"""

from functools import cache

from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term, number
from highway_verify.theories.arithmetic import Harmonic, dividing_by, equally_scaled, scaled
from highway_verify.theories.calc import Chain, calc
from highway_verify.theories.draws import Draws
from highway_verify.theories.every import Every, for_each, specialised
from highway_verify.theories.expectation import ANY_SPACE, SampleSpace, point
from highway_verify.theories.foundations import ln
from highway_verify.theories.parts import (
    cases_of,
    conclusion_of,
    factors_of,
    hypothesis_of,
    left_of,
    right_of,
    sides_of,
    size_of,
    summand_of,
)
from highway_verify.theories.proving import Facts, expanded, induct, prove, unfolded
from highway_verify.theories.sums import Max, Sum
from highway_verify.theories.syntax import (
    And,
    Bool,
    Family,
    If,
    Implies,
    Int,
    Real,
    below,
    between,
    conjuncts,
    distinct,
    indicator,
    larger,
    real,
    smaller,
)
from highway_verify.theories.tactics import (
    exchange,
    exchanged,
    linearity,
    not_negative,
    telescoping,
    termwise,
)

from .definitions.market import (
    CYCLE,
    LINE,
    OPTIMUM,
    TOTAL_VALUATION,
    TREE,
    VALUATIONS,
    BundlePrice,
    Pay,
    Profit,
    better,
    i,
    j,
    k,
    prices,
    r,
)
from .definitions.notions import first, item, l, last, length, m, n, s, w
from .definitions.steps import (
    BestMultiple,
    BestScale,
    MoreProfitable,
    PricesFromSums,
    times,
    vector,
)
