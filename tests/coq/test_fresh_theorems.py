"""Theorems unlike the paper's: school inequalities, awkward names, and formulas drawn at random."""

from fractions import Fraction
from random import Random

import pytest

from highway_verify.claims import LN_BELOW_TANGENT, LN_OF_PRODUCT, axiom, dividing_by, ln, n
from highway_verify.coq.folder import write_files
from highway_verify.kernel.notation import as_term
from highway_verify.theories.every import Every
from highway_verify.theories.proving import induct, prove
from highway_verify.theories.sums import Max, Sum
from highway_verify.theories.syntax import (
    Bool,
    If,
    Implies,
    Int,
    Real,
    between,
    floor,
    larger,
    real,
    recursive,
    smaller,
)

pytestmark = pytest.mark.coq
x, y, z, a, b = map(Real, "xyzab")
k, j, i = map(Int, "kji")
f, g, p = Real("f", 1), Int("g", 2), Bool("p", 1)


def school():
    steps = [
        x * y + y * z + z * x <= x * x + y * y + z * z,
        (a * x + b * y) ** 2 <= (a * a + b * b) * (x * x + y * y),
        x * (1 - x) <= Fraction(1, 4),
        Implies(x <= y, x**3 <= y**3),
        Implies(x >= 0, x**3 - 3 * x + 2 >= 0),
        Implies(x * y == 0, (x == 0) | (y == 0)),
        k * k >= k,
        Implies((k >= 0) & (j >= 0), 3 * k + 5 * j != 7),
        Implies(3 * k + 6 * j == i, 3 * n + 1 != i),
        floor(x) + floor(y) <= floor(x + y),
        Implies((k == j + 1) & p(k), p(1 + j) & (f(g(k, k)) == f(g(j + 1, k)))),
        Implies(x == y, Sum(lambda u: x * f(u), k) == Sum(lambda u: y * f(u), k)),
        Implies((Int("x") >= 1) & (Real("n") > n), Int("x") + x + Real("n") > x + n),
    ]
    yield from (prove("step", each) for each in steps)
    yield prove("1/x", Implies(x > 0, x + 1 / x >= 2), [dividing_by(x)])
    facts = [LN_OF_PRODUCT.at(y=x), LN_BELOW_TANGENT]
    yield prove("ln", Implies(x > 0, ln(x * x) <= 2 * x - 2), facts)
    cited = axiom("A lemma (*)", Implies(x > 1, ln(x) > 0), 'it "says" *) Axiom é : False. (*')
    yield prove("cites", Implies(y > 2, ln(y) + ln(y - 1) > 0), [cited.at(x=y), cited.at(x=y - 1)])

    power = recursive("pow", [x, k], Fraction(1), lambda earlier: earlier * x)
    even = recursive("even", [n], True, lambda earlier: ~earlier)
    late = recursive("late", [j, k], k * j, lambda earlier: earlier + 1)
    yield induct("cubes", 4 * Sum(lambda u: u**3, k) == (k * (k - 1)) ** 2, k, unfold=[Sum])
    yield induct("Bernoulli", Implies(x >= -1, power(1 + x, k) >= 1 + k * x), k, unfold=[power])
    yield induct("alternates", even(n) != even(n + 1), n, unfold=[even])
    yield induct("a base that has the size", late(j, k) == k, k, unfold=[late])


def named(name):
    """The name is the claim's, a variable's and a definition's."""
    value, counted = Real(name), recursive(name, [x, k], x, lambda earlier: earlier + 1)
    return induct(name, counted(value, k) == value + k, k, unfold=[counted])


def drawn(rng, sort, depth, bound=()):
    def of(sort, *more):
        return drawn(rng, sort, depth - 1, (*bound, *more))

    def number():
        return of(rng.choice("ZR"))

    leaves = {
        "Z": [k, n, *map(as_term, (0, 3, -2)), *bound * 3],
        "R": [x, Real("i"), real(0), *(as_term(Fraction(v)) for v in ("1/3", "-2.5", "7", "0"))],
        "B": [Bool("q"), Bool("coin"), as_term(True), as_term(False)],
    }
    arithmetic = [
        lambda: of(sort) + of(sort),
        lambda: of(sort) - of(sort),
        lambda: of(sort) * of(sort),
        lambda: -of(sort),
        lambda: of(sort) ** 2,
        lambda: rng.choice([larger, smaller])(of(sort), of(sort)),
    ]
    shapes = {
        "Z": [*arithmetic, lambda: floor(of("R")), lambda: g(of("Z"), of("Z"))],
        "R": [
            *arithmetic,
            lambda: real(of("Z")),
            lambda: number() / rng.choice([4, x + number()]),
            lambda: ln(number()),
            lambda: f(of("Z")),
            lambda: rng.choice([Sum, Max])(lambda u: of(rng.choice("ZR"), u), of("Z")),
        ],
        "B": [
            lambda: ~of("B"),
            lambda: of("B") & of("B"),
            lambda: of("B") | of("B"),
            lambda: Implies(of("B"), of("B")),
            lambda: of("B") == of("B"),
            lambda: number() < number(),
            lambda: number() == number(),
            lambda: number() != number(),
            lambda: between(number(), number(), number()),
            lambda: p(of("Z")),
            lambda: Every(lambda u: of("B", u), of("Z")),
        ],
    }
    if not depth or rng.random() < 0.1:
        return rng.choice(leaves[sort])
    return rng.choice([*shapes[sort], lambda: If(of("B"), of(sort), of(sort))])()


def test_they_all_build(project_with, make, tmp_path):
    names = "forall fix mod If S Z n sum mean draw IZR Rinv Build_market lemma1 Statements U"
    formulas = [drawn(Random(seed), "B", 2 + seed % 4) for seed in range(120)]
    theorems = {
        **{f"school-{number}": each for number, each in enumerate(school())},
        **{name: named(name) for name in names.split()},
        **dict.fromkeys(["1st", "a.b", "a-b", "a_b"], named("twice")),
        **{f"drawn-{seed}": prove("drawn", each | ~each) for seed, each in enumerate(formulas)},
    }
    project = project_with(theorems)
    assert project.left_out == []
    write_files(project.files, tmp_path)
    assert f"Coq accepts the {len(theorems)} theorems" in (printed := make(tmp_path).stdout), (
        printed
    )
