"""The numbers behind a plot: the bounds of the audited claims, and worst cases computed now."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit.results import Result
from highway_verify.report.html.panels import Curve, Family, Mark, Panel
from highway_verify.spaces.space import Space
from highway_verify.worst_case.any_size.certificate import certify
from highway_verify.worst_case.any_size.subject import Subject
from highway_verify.worst_case.any_size.valuations import thinned
from highway_verify.worst_case.fixed_items import worst_case

_CROSSING_STEPS = 10**9
_MOST_POINTS = 12


@dataclass(frozen=True)
class WorstCases:
    """`ratios` has the supremum of Opt/E for each s. It is empty after an `error`."""

    family: Family
    ratios: Mapping[int, Fraction | float]
    error: str = ""

    def above(self, curve: Curve) -> list[Fraction]:
        """Each r at which the worst case breaks the bound."""
        l = self.family.l
        broken = (Fraction(s, l) for s, ratio in self.ratios.items() if ratio > curve.value(s, l))
        return [r for r in broken if r <= curve.up_to]


@dataclass(frozen=True)
class Chart:
    panel: Panel
    curves: list[tuple[Curve, Result]]
    worst: list[WorstCases]
    marks: dict[str, float]

    def breaches(self) -> Iterator[tuple[Result, WorstCases, list[Fraction]]]:
        for curve, result in self.curves:
            for cases in self.worst:
                if curve in cases.family.curves and (places := cases.above(curve)):
                    yield result, cases, places

    def problems(self) -> Iterator[str]:
        for cases in self.worst:
            if cases.error:
                name = cases.family.algorithm
                yield f"The worst cases of {name} could not be computed: {cases.error}"
        for result, cases, places in self.breaches():
            if result.verdict != "refuted":
                yield (
                    f"The worst case of {cases.family.algorithm} at r = {places[0]} is above the "
                    f"bound of {result.claim.id}, whose verdict is {result.verdict}."
                )


def charts(panels: Iterable[Panel], results: Mapping[str, Result]) -> Iterator[Chart]:
    """The panels that bear on an audited claim, without the curves of any other claim."""
    for panel in panels:
        families = [f for f in panel.families if any(c.claim in results for c in f.curves)]
        if families:
            yield Chart(
                panel,
                [(curve, results[curve.claim]) for curve in panel.curves if curve.claim in results],
                [_worst_cases(family, panel.least_r) for family in families],
                {mark.name: _crossing(mark) for mark in panel.marks},
            )


def _worst_cases(family: Family, least_r: Fraction) -> WorstCases:
    algorithm, l = algorithm_named(family.algorithm, family.reading), family.l

    def ratio(valuations: range) -> Fraction | float:
        if family.items:
            space = Space(algorithm.topology, family.items, valuations=valuations)
            return worst_case(algorithm, space).ratio
        found = certify(Subject(algorithm.name, algorithm.plan), valuations)
        if found.low != found.high:
            raise ArithmeticError("its two ends differ")
        return found.low

    points = thinned(range(ceil(least_r * l), l + 1), _MOST_POINTS)
    try:
        ratios = {s: ratio(range(s, l + 1)) for s in points}
    except Exception as error:  # An edited algorithm may do anything, and the page must say so.
        return WorstCases(family, {}, f"{type(error).__name__}: {error}")
    return WorstCases(family, ratios)


def _crossing(mark: Mark) -> float:
    l = _CROSSING_STEPS

    def is_below(s: int) -> bool:
        return mark.one.value(s, l) < mark.other.value(s, l)

    steps = range(int(mark.low * l), int(mark.high * l))
    return steps[bisect_left(steps, True, key=lambda s: is_below(s) != is_below(steps[0]))] / l
