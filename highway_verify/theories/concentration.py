"""The mean of a maximum is near the greatest mean, if the variances are small."""

from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.every import Every, every_in, for_each, size, specialised
from highway_verify.theories.expectation import ANY_SPACE, E
from highway_verify.theories.parts import right_of, summand_of
from highway_verify.theories.proving import Facts, induct, prove
from highway_verify.theories.sums import Max, Sum, f, g, other_size, table
from highway_verify.theories.syntax import And, Family, Implies, Real
from highway_verify.theories.tactics import exchanged, linearity, termwise
from highway_verify.theories.variance import variance

top, spread, margin = Real("top"), Real("spread"), Real("margin")


@cache
def max_is_monotone() -> Theorem:
    name = "maxima are monotone"
    ordered = Every(lambda j: f(j) <= g(j), size) & (f(0) <= g(0))
    stepwise = induct(name, Implies(ordered, Max(f, size) <= Max(g, size)), size, (), [Max, Every])
    given = (size >= 1) & every_in(ordered)
    by = [stepwise, *specialised(given, size - size)]
    return prove(name, Implies(given, Max(f, size) <= Max(g, size)), by)


def _within_excesses(f: Family, g: Family, top: Term, size: Term) -> Term:
    return Every(lambda j: (g(j) >= 0) & (f(j) <= top + g(j)), size)


@cache
def _max_below_excesses() -> Theorem:
    """If each f(j) exceeds `top` by at most g(j) >= 0, their maximum does by at most all g."""
    name = "a maximum is below the sum of all excesses"
    bounded = _within_excesses(f, g, top, size)
    below_all = (Max(f, size) <= top + Sum(g, size)) | (size == 0)
    statement = Implies(bounded, (Sum(g, size) >= 0) & below_all)
    return induct(name, statement, size, [Max.equation.at(size=0)], [Max, Sum, Every])


@cache
def _excess() -> Theorem:
    """The parabola y^2/2d + d/2 lies above 0 and above y, which it touches at d."""
    y, name = Real("y"), "a deviation is below a parabola"
    square = prove("a square is not negative", y**2 >= 0)
    by: Facts = [
        [square, square.at(y=y - margin), dividing_by(margin)],
        [scaled(1 / margin, 0, y**2), scaled(1 / margin, 0, (y - margin) ** 2)],
        equally_scaled(margin - 2 * y, margin / margin, 1),
    ]
    excess = 1 / margin / 2 * y**2
    return prove(name, Implies(margin > 0, (excess >= 0) & (y <= margin / 2 + excess)), by)


def _column(e: Term) -> Family:
    return lambda p: table(p, e)


_BEST = E(lambda p: Max(lambda e: table(p, e), other_size))
_MEANS = Every(lambda e: E(_column(e)) <= top, other_size)
_VARIANCES = Every(lambda e: variance(ANY_SPACE, _column(e)) <= spread, other_size)


@cache
def _mean_of_several() -> Theorem:
    name, rate, base = "the mean of a maximum", 1 / margin / 2, top + margin / 2
    given = And(ANY_SPACE.is_distribution, other_size >= 1, margin > 0, _MEANS, _VARIANCES)

    def deviation(p: Term, e: Term) -> Term:
        return table(p, e) - E(_column(e))

    def excesses(p: Term) -> Term:
        return Sum(lambda e: rate * deviation(p, e) ** 2, other_size)

    def one_point(p: Term, here: Term) -> Facts:
        law = _max_below_excesses().at(
            f=lambda e: table(p, e), g=summand_of(excesses(p)), top=base, size=other_size
        )
        bounded = _within_excesses(lambda e: table(p, e), summand_of(excesses(p)), base, other_size)
        return [law, for_each(name, here, bounded, lambda e, _: [_excess().at(y=deviation(p, e))])]

    above = E(lambda p: base + excesses(p))
    by_column = right_of(exchanged(E(excesses)))
    most = Sum(lambda _: rate * spread, other_size)

    def one_column(e: Term, _: Term) -> Facts:
        own = variance(ANY_SPACE, _column(e))
        return [linearity(summand_of(by_column)(e)), dividing_by(margin), scaled(rate, own, spread)]

    by: Facts = [
        [termwise(name, given, above >= _BEST, one_point), linearity(above)],
        [exchanged(E(excesses)), termwise(name, given, by_column <= most, one_column)],
        [linearity(most), dividing_by(margin), scaled(rate, other_size * spread, margin**2)],
        equally_scaled(margin, margin / margin, 1),
    ]
    small = other_size * spread <= margin**2
    return prove(name, Implies(given & small, top + margin >= _BEST), by)


@cache
def mean_of_maximum() -> Theorem:
    """Of k quantities with means up to `top` and variances up to v, the greatest has a mean of
    at most top + sqrt(kv). For k = 1 the variance does not matter.
    """
    name = "the mean of a maximum, of one quantity or more"
    alone = termwise(
        "the maximum of one quantity",
        other_size == 1,
        E(_column(other_size - 1)) == _BEST,
        lambda p, _: [Max.equation.at(f=lambda e: table(p, e), size=k) for k in (0, other_size)],
    )
    small = (other_size == 1) | (other_size * spread <= margin**2)
    given = And(ANY_SPACE.is_distribution, other_size >= 1, margin > 0, _MEANS, _VARIANCES, small)
    by = [_mean_of_several(), alone, *specialised(_MEANS, other_size - 1)]
    return prove(name, Implies(given, top + margin >= _BEST), by)
