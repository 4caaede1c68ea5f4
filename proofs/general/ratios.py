"""From a plan and a bound to the kernel's theorem that the plan has that ratio."""

from functools import reduce

from highway_verify.theories.arithmetic import harmonic_bound
from highway_verify.theories.syntax import subterms

from ..definitions.bounds import BoundTerm
from ..definitions.line_statements import HARMONIC_FACTOR
from ..definitions.plans import Meaning
from ..definitions.traced import Traced
from ..lemmas.market import nobody_overpays
from ..vocabulary import *
from .comparing.covering import at_most
from .comparing.normal import Normaliser
from .inheriting import Inherited, inherited, mean_is_below


def ratios_of(meaning: Meaning) -> tuple[list[Inherited], list[str]]:
    """The plan's different ratios, and the reasons why other parts of it give none."""
    found = list(inherited(meaning, meaning.plan.prices))
    parts = {each.ratio.ratio: each for each in reversed(found) if isinstance(each, Inherited)}
    return list(reversed(parts.values())), [each for each in found if isinstance(each, str)]


def has_ratio(meaning: Meaning, bound: BoundTerm) -> Theorem | None:
    """That the bound holds for the plan, if it can be shown to be at least the plan's ratio."""
    single = [s == l] if meaning.plan.single_valuation else []
    normaliser, parts = (
        Normaliser([*bound.hypotheses, *single], bound.powers),
        ratios_of(meaning)[0],
    )
    has_harmonic = any(part.head is Sum.symbol for part in subterms(bound.term))

    def compared(part: Inherited) -> Term:
        ratio = part.ratio.ratio
        if not (has_harmonic and part.ratio.harmonic):
            return ratio
        odds, _ = factors_of(ratio)
        return odds * HARMONIC_FACTOR

    # One part is cheaper to prove than all of them, and is often enough.
    for chosen in [[part] for part in parts] + [parts] * (len(parts) > 1):
        if enough := at_most(reduce(smaller, map(compared, chosen)), bound.term, normaliser):
            by = [_passed_on(meaning, part, bound.term, normaliser) for part in chosen]
            statement = bound.holds_for(meaning)
            return prove("the plan has this ratio", statement, [enough, by, nobody_overpays()])
    return None


def ratio_facts(algorithm: Traced, ratio: Term) -> Facts:
    """For a claim that states a ratio in r as a term of its own."""
    meaning = algorithm.meaning
    return [] if isinstance(meaning, str) else filter(None, [has_ratio(meaning, BoundTerm(ratio))])


def _passed_on(meaning: Meaning, part: Inherited, bound: Term, normaliser: Normaliser) -> Facts:
    own = part.ratio.theorem()
    ratio, earned = next(
        factors_of(right_of(each))
        for each in reversed(conjuncts(conclusion_of(own)))
        if each.head == "<=" and left_of(each) is OPTIMUM
    )
    positive = [harmonic_bound() if part.ratio.harmonic else at_most(real(1), ratio, normaliser)]
    law = _weakened().at(
        best=OPTIMUM, ratio=ratio, earned=earned, bound=bound, expected=meaning.expected
    )
    return [own, filter(None, positive), mean_is_below(meaning, part), law]


@cache
def _weakened() -> Theorem:
    best, ratio, earned, bound, expected = map(
        Real, ("best", "ratio", "earned", "bound", "expected")
    )
    given = And(best >= 0, best <= ratio * earned, ratio >= 1, ratio <= bound, earned <= expected)
    by = [
        scaled(ratio, earned, expected),
        scaled(expected, ratio, bound),
        scaled(-expected, 1, ratio),
    ]
    return prove("a greater ratio, of more", Implies(given, best <= bound * expected), by)
