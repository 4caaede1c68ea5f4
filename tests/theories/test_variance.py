from fractions import Fraction
from itertools import product

import pytest

from highway_verify.audit.evaluate import evaluate
from highway_verify.theories.concentration import margin, mean_of_maximum, spread, top
from highway_verify.theories.every import size
from highway_verify.theories.foundations import RECIPROCAL, weight
from highway_verify.theories.proving import ancestry
from highway_verify.theories.sums import other_size, table
from highway_verify.theories.variance import amount, event, share, variance_of_winnings

FOUR_POINTS = {size: 4, weight: lambda _: Fraction(1, 4)}


def sides(law, values):
    """Whether the law's hypothesis holds, and whether its conclusion does."""
    return tuple(evaluate(part, FOUR_POINTS | values) for part in law().statement.args)


@pytest.mark.parametrize("law", [variance_of_winnings, mean_of_maximum])
def test_the_laws_assume_at_most_division(law):
    assert {step for step in ancestry(law()) if step.rule == "axiom"} <= {RECIPROCAL}


def test_variances_add_for_pairwise_independent_events_and_not_for_equal_ones():
    values = {other_size: 3, share: Fraction(1, 2), amount: [1, -2, 5].__getitem__}
    # Two coins and their parity: any two are independent, and the three together are not.
    parities = {event: lambda point, j: (point & (j + 1)).bit_count() == 1}
    assert sides(variance_of_winnings, values | parities) == (True, True)
    assert sides(variance_of_winnings, values | {event: lambda p, _: p < 2}) == (False, False)


def test_the_mean_of_a_maximum_needs_its_margin_unless_there_is_one_quantity():
    # Each quantity is 4 at a point of its own, so it has the mean 1 and the variance 3.
    values = {table: lambda point, e: 4 * (point == e), top: 1, spread: 3}
    found = {
        (count, gap): sides(mean_of_maximum, values | {other_size: count, margin: gap})
        for count, gap in product((1, 3), (1, 3))
    }
    assert found == {
        (1, 1): (True, True),
        (1, 3): (True, True),
        (3, 1): (False, False),
        (3, 3): (True, True),
    }
