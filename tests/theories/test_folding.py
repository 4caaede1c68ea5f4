from highway_verify.theories.folding import Pattern, folded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import Int, Real, defined

x, y, f, size = Real("x"), Real("y"), Real("f", 1), Int("size")
Twice = defined("twice", [x], x + x)
Energy = defined("energy", [f, size], Sum(lambda k: f(k) * f(k), size))


def test_a_body_is_folded_inside_others_and_under_a_binder():
    term = Sum(lambda k: (y * k + y * k) * (y * k + y * k), 3)
    assert folded(term, [Pattern(Twice), Pattern(Energy)]) is Energy(lambda k: Twice(y * k), 3)


def test_what_only_looks_like_a_body_is_left():
    term = Sum(lambda k: f(k) * f(k + 1), size) + y
    assert folded(term, [Pattern(Twice), Pattern(Energy)]) is term


def test_a_fixed_parameter_matches_only_itself():
    assert folded((x + x) * (y + y), [Pattern(Twice, [x])]) is Twice(x) * (y + y)
