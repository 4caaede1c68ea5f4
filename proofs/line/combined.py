"""Theorem 3.3: the better of Line_Random and Line_Cut."""

from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, harmonic_bound, scaled
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Implies, between, larger
from highway_verify.theories.tactics import linearity, termwise

from ..definitions.line_statements import (
    COMBINED_CASES,
    COMBINED_RATIO,
    CUT_RATIO,
    RANDOM_CASES,
    RANDOM_RATIO,
    THM_3_3,
)
from ..definitions.market import OPTIMUM, Profit, r
from ..definitions.notions import l, s
from ..definitions.steps import MoreProfitable, vector
from ..lemmas.steps import more_profitable_earns_larger
from . import cut, random_sums
from .cut import FAIR, tau, theorem_3_2
from .random_ratio import theorem_3_1
from .random_sums import SETTING, SUMS, sigma


def given_sigma(point: Term) -> Term:
    return FAIR.space.expect(lambda marks: Profit(vector(MoreProfitable, sigma(point), tau(marks))))


EXPECTED = SUMS.space.expect(given_sigma)


@cache
def beats_both() -> Theorem:
    given = SUMS.space.is_distribution & FAIR.space.is_distribution

    def beats(name: str, point: Term, mean: Term) -> Theorem:
        def chosen(marks: Term, _: Term) -> Facts:
            return [more_profitable_earns_larger().at(prices=sigma(point), others=tau(marks))]

        return termwise(name, given, mean <= given_sigma(point), chosen)

    def beats_sigma(point: Term, _: Term) -> Facts:
        constant = FAIR.space.expect(lambda _: Profit(sigma(point)))
        return [beats("it beats sigma", point, constant), linearity(constant)]

    def beats_tau(point: Term, _: Term) -> Facts:
        return [beats("it beats tau", point, cut.EXPECTED)]

    constant = SUMS.space.expect(lambda _: cut.EXPECTED)
    by: Facts = [
        termwise("it beats Line_Random", given, random_sums.EXPECTED <= EXPECTED, beats_sigma),
        termwise("it beats Line_Cut", given, constant <= EXPECTED, beats_tau),
        [linearity(constant), SUMS.form_a_distribution(), FAIR.form_a_distribution()],
    ]
    statement = Implies(SETTING, larger(random_sums.EXPECTED, cut.EXPECTED) <= EXPECTED)
    return prove("the better of two earns at least what each does", statement, by)


def keeps_ratio(name: str, ratio: Term, earned: Term, by: Facts) -> Theorem:
    positive = prove(
        f"{name}: it is positive",
        Implies(between(1, s, l), ratio >= 0),
        [dividing_by(l), dividing_by(r), harmonic_bound()],
    )
    facts: Facts = [by, beats_both(), positive, scaled(ratio, earned, EXPECTED)]
    return prove(name, Implies(SETTING, OPTIMUM <= ratio * EXPECTED), facts)


@cache
def theorem_3_3() -> Theorem:
    by: Facts = [
        keeps_ratio("the ratio of Line_Cut", CUT_RATIO, cut.EXPECTED, [theorem_3_2()]),
        [
            keeps_ratio("the ratio of Line_Random", ratio, random_sums.EXPECTED, [theorem_3_1()])
            for ratio in (RANDOM_CASES, RANDOM_RATIO)
        ],
        [
            equally_scaled(EXPECTED, choice, branch)
            for choice in (COMBINED_CASES, COMBINED_RATIO)
            for branch in choice.args[1:]
        ],
    ]
    return prove("thm-3.3", THM_3_3.term, by)
