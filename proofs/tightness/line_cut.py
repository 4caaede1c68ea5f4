"""Nothing below 4(1 + H_l - H_s) is a ratio for Line_Cut.

On the harmonic family every price x earns at most sN/4 on average. For large N the profits stay so
near their means that choosing x after the cut gains little, while W is nearly sN(1 + H_l - H_s).
"""

from highway_verify.theories.arithmetic import harmonic_grows
from highway_verify.theories.concentration import mean_of_maximum
from highway_verify.theories.every import size

from ..definitions.line_statements import HARMONIC_FACTOR
from ..definitions.tight_statements import EXACT_CUT_RATIO, HARMONIC, THM_3_2_TIGHT, N, Shortfall, c
from ..vocabulary import *
from .approaching import SMALL, Estimates, e, large_enough, square_is_positive
from .harmonic_counts import LEVEL, SIZES, harmonic_family_sells, total_is_harmonic
from .harmonic_cuts import (
    COINS,
    EXPECTED,
    SPACE,
    SPREAD,
    line_cut_keeps_best_x,
    profit_at,
    profit_is_steady,
)

NEEDED = 6 * real(l) * (l - s)
LARGE = And(SIZES, SMALL, e**2 * N >= NEEDED)
ESTIMATES = Estimates(EXACT_CUT_RATIO, EXPECTED, HARMONIC.of(OPTIMUM), LEVEL * HARMONIC_FACTOR)


@cache
def _level_is_high() -> Theorem:
    by: Facts = [
        [scaled(N, 1, s), square_is_positive(), scaled(e**2, N, LEVEL)],
        [scaled(e**2, 1, LEVEL), scaled(l - s, 1, l)],
    ]
    high = And(LEVEL >= 1, e**2 * LEVEL >= NEEDED, e**2 * LEVEL > l - s)
    return prove("sN is large", Implies(LARGE, high), by)


@cache
def _choosing_gains_little() -> Theorem:
    """E <= E[max over x] <= sN/4 + sqrt((l - s + 1) 3 l sN/16) <= (1 + e) sN/4."""
    name, count, margin = "choosing x gains little", l - s + 1, e * LEVEL / 4
    law = SPACE.under(mean_of_maximum()).at(
        table=lambda point, k: profit_at(s + k)(point),
        other_size=count,
        top=LEVEL / 4,
        spread=SPREAD,
        margin=margin,
    )
    steady = [
        for_each(name, SIZES, part, [profit_is_steady().at(x=s + k)], each=k)
        for part in conjuncts(hypothesis_of(law))
        if part.head is Every.symbol and size_of(part) is count
    ]
    # Unless s = l, there are at most 2(l - s) prices.
    few: Facts = [scaled(l, 1, l - s), scaled(LEVEL, 3 * real(l) * count, e**2 * LEVEL)]
    small = prove(
        "the variances are small",
        Implies(LARGE, (margin > 0) & ((s == l) | (count * SPREAD <= margin**2))),
        [_level_is_high(), scaled(e, 1, LEVEL), few],
    )
    by: Facts = [line_cut_keeps_best_x(), law, COINS.form_a_distribution(), steady, small]
    return prove(name, Implies(LARGE, 4 * EXPECTED <= (1 + e) * LEVEL), by)


@cache
def _harmonic_numbers_grow() -> Theorem:
    statement = Implies(s >= 1, Harmonic(s) <= Harmonic(s + size))
    by = [harmonic_grows().at(size=s + size), dividing_by(s + size + 1)]
    return induct("harmonic numbers grow", statement, size, by)


@cache
def _estimates_are_close() -> Theorem:
    yardstick, at_least_1 = ESTIMATES.yardstick, _harmonic_numbers_grow().at(size=l - s)
    gains_little = [
        _choosing_gains_little(),
        scaled(HARMONIC_FACTOR, 4 * EXPECTED, (1 + e) * LEVEL),
    ]
    return (
        calc("Line_Cut's estimates are close", LARGE, (1 - e**2) * yardstick)
        .lt(
            yardstick - (l - s),
            "l - s is below e^2 sN",
            [_level_is_high(), at_least_1, scaled(e**2 * LEVEL, 1, HARMONIC_FACTOR)],
        )
        .le(HARMONIC.of(TOTAL_VALUATION), "the valuations are harmonic", total_is_harmonic())
        .eq(ESTIMATES.earned, "the family sells in full", harmonic_family_sells())
        .qed(Implies(LARGE, ESTIMATES.are_close), gains_little, at_least_1)
    )


@cache
def line_cut_is_tight() -> Theorem:
    gap = Shortfall(c, EXACT_CUT_RATIO)
    by: Facts = [
        harmonic_family_sells(),
        [square_is_positive().at(e=gap), large_enough().at(e=gap**2, needed=NEEDED)],
        ESTIMATES.beat_c(_estimates_are_close()),
    ]
    return prove("thm-3.2-tight", THM_3_2_TIGHT.term, by)
