"""The general theorems, said of one draw of a plan."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from ..definitions.level_statements import scale_factor, uniform_odds
from ..definitions.plans import source_of
from ..lemmas.market import nobody_overpays
from ..vocabulary import *
from .chances import Drawing, chance_to_serve, each_is_served_on_line
from .theorems import ratio_of_best_multiple, ratio_of_best_scale

# The kernel's count of the ways to serve a bundle has about as many terms as this allows.
_MOST_LEVELS, _MOST_TERMS = 1_000, 30_000


@dataclass(frozen=True, eq=False)
class Ratio:
    """`theorem` gives a mean profit this ratio, with H_l - H_s for -ln r if it is `harmonic`."""

    ratio: Term
    theorem: Callable[[], Theorem]
    harmonic: bool = False


def multiple_ratio(drawing: Drawing) -> Ratio | str:
    """(1 - ln r)/P(a bundle costs 1), or the reason why there is no such ratio."""
    if isinstance(least := _least_chance(drawing, 1), str):
        return least

    def theorem() -> Theorem:
        law = ratio_of_best_multiple().at(odds=1 / least)
        return _instance(law, drawing, chance_to_serve(drawing, 1))

    return Ratio(1 / least * (1 - ln(r)), theorem, harmonic=True)


def scale_ratio(drawing: Drawing) -> Ratio | str:
    """(1 + ln(D/r))/P(a bundle costs more than 0), or the reason why there is no such ratio."""
    step = drawing.step
    if drawing.meaning.plan.topology == "line" and not step.weights and step.top not in (0, 1):
        if step.top == "best":
            return "the ratio depends on the top that best_top chooses, as thm-3.2-levels says"
        if step.top == "l" or step.top < _MOST_LEVELS:
            top = l if step.top == "l" else number(step.top)
            odds = uniform_odds(l) if step.top == "l" else Fraction(2 * (step.top + 1), step.top)
            return Ratio(odds * scale_factor(top), partial(uniform_levels, drawing, top, odds))
    if isinstance(least := _least_chance(drawing, None), str):
        return least
    dearest = drawing.dearest

    def theorem() -> Theorem:
        law = ratio_of_best_scale().at(odds=1 / least, dearest=dearest)
        return _instance(law, drawing, chance_to_serve(drawing, dearest))

    return Ratio(1 / least * scale_factor(dearest), theorem)


def uniform_levels(drawing: Drawing, top: Term, odds: Value) -> Theorem:
    """The ratio of `best_scale` on a line with equally likely levels. `odds` is 2q/(q - 1)."""
    law = ratio_of_best_scale().at(odds=odds, dearest=top)
    positive = [dividing_by(top), scaled(1 / top, 0, 2 * (top + 1))]
    return _instance(law, drawing, each_is_served_on_line(drawing, top), positive)


def uncountable(drawing: Drawing) -> str | None:
    """Why the kernel cannot count the ways to serve a bundle, if it cannot."""
    if not isinstance(drawing.step.top, int):
        return "the levels that it scales are no fixed distribution"
    if drawing.seeded and (kind := next((k for k in drawing.kinds if len(k.signs) > 2), None)):
        return f"derandomize makes any two coins independent, and {kind.name} depends on more"
    if drawing.step.top >= _MOST_LEVELS or any(size > _MOST_TERMS for size in _terms(drawing)):
        return f"its {drawing.step.top + 1:,} levels are too many to count in the kernel"
    return None


def _least_chance(drawing: Drawing, dearest: int | None) -> Fraction | str:
    """The least chance that a bundle costs from 1 to `dearest`, or with None at least 1."""
    if reason := uncountable(drawing):
        return reason
    chances = {
        kind.name: drawing.chance(kind, dearest or drawing.dearest) for kind in drawing.kinds
    }
    if not chances[rarest := min(chances, key=chances.__getitem__)]:
        return f"before scaling, {rarest} never costs {'exactly 1' if dearest else 'more than 0'}"
    return chances[rarest]


def _terms(drawing: Drawing) -> Iterator[int]:
    levels = len(drawing.weights.blocks)
    for kind in drawing.kinds:
        yield levels * sum(map(len, drawing.weights.reached(kind.offset, kind.signs[:-1])))


def _instance(law: Theorem, drawing: Drawing, served: Theorem, by: Facts = ()) -> Theorem:
    law = drawing.space.under(law).at(pattern=lambda point, i: drawing.pattern(point)(i))
    given = And(drawing.meaning.market, *source_of(drawing.step, {}).hypotheses)
    name, likely = "a general theorem, for these levels", conjuncts(hypothesis_of(law))[-1]
    facts: Facts = [
        for_each(name, given, likely, [served, by], each=j),
        [law, drawing.form_a_distribution(), nobody_overpays(), by],
    ]
    return prove(name, Implies(given, OPTIMUM <= right_of(law)), facts)
