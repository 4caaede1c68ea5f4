from fractions import Fraction

import pytest
import sympy
from hypothesis import example, given, settings
from hypothesis import strategies as st

from highway_verify import InputError
from highway_verify.bounds.bound import parse_bound
from highway_verify.checker.bounds import enclosures_of
from highway_verify.checker.errors import Unreadable

FORMS = ["{}" + operator + "{}" for operator in ("+", "-", "*", "/", "^", "**")]
FORMS += ["-{}", "({})", "ln({})", "sqrt({})", "min({}, {})", "max({}, {})"]
EXPRESSIONS = st.recursive(
    st.sampled_from(["r", "s", "l", "n", "0", "1", "2", "2.747", ".5", "999999"]),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=6,
)


def enclosure(text):
    return next(enclosures_of(text, Fraction(2), Fraction(8), 3), None)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("16/(3*r)", Fraction(64, 3)),
        ("2.747", Fraction(2747, 1000)),
        ("-s^2 + 2**n^2 - l/2/2", -4 + 512 - 2),
        ("r^-2", 16),
        ("max(1, n, 2) - min(s, l)", 1),
        ("4*(1 - ln(s/2))", 4),
        ("sqrt(1/9)", Fraction(1, 3)),
    ],
)
def test_a_rational_value_is_exact(text, value):
    assert enclosure(text) == (value, value)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("4*(1 - ln(r))", 4 * (1 + sympy.log(4))),
        ("ln(1/3)", -sympy.log(3)),
        ("1/sqrt(n)", 1 / sympy.sqrt(3)),
        ("n^r", sympy.root(3, 4)),
        ("(1 - sqrt(l))^3", (1 - sympy.sqrt(8)) ** 3),
    ],
)
def test_an_irrational_value_is_enclosed(text, value):
    close = Fraction(str(value.evalf(200)))
    low, high = enclosure(text)
    assert low < close < high < low + Fraction(1, 10**30)


@pytest.mark.parametrize(
    "text",
    ["", "2r", "ln(1,2)", "x", "exit()", "(1", "1/0", "ln(0)", "sqrt(-1)", "9^9^9^9", "(" * 400],
)
def test_a_bad_bound_is_unreadable(text):
    with pytest.raises(Unreadable):
        enclosure(text)


@settings(max_examples=300)
@given(EXPRESSIONS)
@example("1/(l - 4*s)")
@example("ln(r - 1)")
def test_the_checker_reads_a_bound_as_the_search_does(text):
    try:
        low, high = parse_bound(text).enclosure(2, 8, 3)
    except InputError as refusal:
        # The two have their own limits on size. What is undefined, the checker must not enclose.
        if "too large" not in str(refusal):
            with pytest.raises(Unreadable):
                enclosure(text)
    else:
        own_low, own_high = enclosure(text)
        assert max(low, own_low) <= min(high, own_high)
