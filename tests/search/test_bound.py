from fractions import Fraction

import mpmath
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from highway_verify.bounds.bound import parse_bound
from highway_verify.model.errors import InputError
from highway_verify.spaces.space import Space

TINY = Fraction(1, 10**60)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2.747", Fraction(2747, 1000)),
        ("16/(3*r)", Fraction(32, 3)),
        ("2^3^2", 512),
        ("-2**2 + 5", 1),
        ("2^-1", Fraction(1, 2)),
        ("8/4/2 + 7 - 2 - 1", 5),
        ("max(s, l, n) + min(s, l)", 6),
        ("4*(1 - ln(2*r))", 4),
        ("sqrt(l*s*2)", 4),
        ("sqrt(2)^2", 2),
        ("ln(l)/ln(s)", 2),
        ("1 + ln(6) - ln(2) - ln(3)", 1),
        ("r^(1/2) * sqrt(8)", 2),
        ("27^(1/3)", 3),
    ],
)
def test_a_tie_holds_and_a_hair_more_does_not(text, value):
    bound = parse_bound(text)
    assert bound.holds(value, 1, 2, 4, 3) is True
    assert bound.holds(value + TINY, 1, 2, 4, 3) is False


def test_a_ratio_that_cannot_be_told_from_the_bound_is_undecided():
    with mpmath.workdps(500):
        nearly = Fraction(mpmath.nstr(mpmath.log(3), 450))
    assert parse_bound("ln(3)").holds(nearly, 1, 1, 1, 1) is None


@pytest.mark.parametrize("expected", [0, -1])
def test_earning_nothing_breaks_every_bound(expected):
    assert parse_bound("-5").holds(1, expected, 1, 1, 1) is False


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "column 1: expected a number"),
        ("4(1 - ln r)", r"column 2: .*write products with \*"),
        ("ln r", r"column 4: expected '\(' after ln"),
        ("log(r)", "column 1: 'log' to which base"),
        ("(1 + r", "column 7: expected '\\)'"),
        ("min(1)", "two or more"),
        ("__import__('os')", "column 1"),
        ("1e999999999", "column 2"),
        ("1/0", "division by zero"),
        ("1/(ln(2) - ln(2))", "may be undefined"),
        ("(-8)^(1/3)", "negative number"),
        ("9^9^9^9", "too large"),
        ("2^(10^9/3)", "too large"),
        ("(" * 200 + "1" + ")" * 200, "nested"),
        ("-" * 400 + "1", "nested"),
        ("1+" * 200 + "1", "in a row"),
        ("1" * 101, "digits"),
        ("1" * 10**6, "limit is 500"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_bound_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        parse_bound(text)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("1/(1 - r)", "s = 1, l = 1"),
        ("1/(l - 7*s - 200)", r"s = \d+, l = \d+"),
        ("sqrt(2 - n)", "n = 3"),
        ("ln(r - 1/300)", "s = 1, l = 300"),
    ],
)
def test_a_bound_undefined_anywhere_in_the_space_is_refused(text, place):
    with pytest.raises(InputError, match=f"undefined at .*{place}"):
        parse_bound(text).require_defined(Space("line", valuations=range(1, 301)))


def test_only_points_of_the_space_count():
    bound = parse_bound("1/(l - s - 1)")
    bound.require_defined(Space("line", valuations=[1, 3, 5]))
    bound.require_defined(Space("line", single_valuation=True))
    with pytest.raises(InputError):
        bound.require_defined(Space("line", valuations=[1, 3, 4]))


def compound(parts):
    operators = st.sampled_from(["+", "-", "*", "/", "**"])
    return (
        st.builds("({} {} {})".format, parts, operators, parts)
        | st.builds("{}({})".format, st.sampled_from(["ln", "sqrt", "-"]), parts)
        | st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), parts, parts)
    )


LEAVES = {"r": "3/7", "s": "3", "l": "7", "n": "2"}
well_formed = st.recursive(st.sampled_from([*LEAVES, "(s-s)", "(n/n)"]), compound, max_leaves=7)


@settings(max_examples=150)
@given(well_formed)
def test_an_enclosure_holds_the_value_that_mpmath_finds(text):
    try:
        low, high = parse_bound(text).enclosure(3, 7, 2)
    except InputError:
        return
    with mpmath.workdps(120):
        names = {name: mpmath.mpf(1) * Fraction(value) for name, value in LEAVES.items()}
        value = mpmath.mpf(eval(text, {"ln": mpmath.log, "sqrt": mpmath.sqrt, **names}).real)
        slack = (1 + abs(value)) * mpmath.mpf(10) ** -50
        assert mpmath.mpf(1) * low - slack <= value <= mpmath.mpf(1) * high + slack


TOKENS = [*"rsln()+-*/^,. 0129", "**", "ln(", "sqrt(", "min(", "99999", "1e9", "²", "٣", "\0"]


@settings(max_examples=250)
@given(st.lists(st.sampled_from(TOKENS), max_size=14).map("".join) | well_formed)
@example("ln(2)^1999^2")
@example("ln(2)^(-1999)")
@example("(1 + ln(1 + 1/10^99))^1999")
@example("(0 - ln(2))^n")
@example("sqrt(10^2999)^2")
@example("0^0 + 0^r")
def test_nothing_but_a_clean_error_comes_out(text):
    try:
        bound = parse_bound(text)
        bound.require_defined(Space("line", 2, 2, [1, 2, 5]))
    except InputError as error:
        assert "bound" in str(error)
    else:
        assert bound.holds(7, 3, 2, 5, 2) in (True, False)
