"""The SMT-LIB question: are there customers, and prices, that beat a ratio against an algorithm?

The unknowns are the prices and the demand: `demand_b_v` customers want bundle b and have at least
the v-th valuation. Profit at a fixed price vector is then linear, with one term a bundle.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress, pairwise, product
from math import prod

import numpy as np

from highway_verify.expectation.arrays import Array
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.market import incidence
from highway_verify.expectation.tables import Payoffs, PayoffTable
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import PriceModel
from highway_verify.search.sweep.shards import block_total
from highway_verify.spaces.space import Ends, lengths_of

_MAX_JOINT_OUTCOMES = 300


@dataclass(frozen=True)
class Slice:
    """The instances on one frame whose least and greatest valuation are the ends of a list."""

    frame: Instance
    bundles: Sequence[Ends]
    valuations: Sequence[int]
    customers: int
    copies: int = 1

    @property
    def size(self) -> int:
        """How many instances it stands for, with `copies` frames of the same shape."""
        shape = len(self.bundles), len(self.valuations)
        return self.copies * sum(block_total(*shape, m) for m in range(1, self.customers + 1))


class Encoding:
    """A slice and an algorithm's tables, as assertions. `script` adds the ratio to beat."""

    def __init__(self, part: Slice, cases: Sequence[PayoffTable], model: PriceModel) -> None:
        self.part = part
        self.cases = cases
        levels, bundles = range(len(part.valuations)), range(len(part.bundles))
        self.demand = [[f"demand_{b}_{v}" for b in bundles] for v in levels]
        self.names = [name for level in self.demand for name in level]
        self.model = model
        self.lines: list[str] = []
        self.terms: dict[str, str] = {}
        self.relaxed = True
        self._assert_customers()
        for index, case in enumerate(cases):
            self.lines.append(f"(declare-const expected_{index} Real)")
            self.lines += (f"(assert (>= expected_{index} {e}))" for e in self._averages(case))

    def fix(self, people: int | None, longest: int | None) -> None:
        """Only instances with exactly so many people, and a longest bundle of so many items."""
        if people is not None:
            self.lines.append(f"(assert (= {_sum(self.demand[0])} {people}))")
        if longest is not None:
            lengths = lengths_of(self.part.frame, self.part.bundles)
            as_long = _sum(compress(self.demand[0], (k == longest for k in lengths)))
            longer = _sum(compress(self.demand[0], (k > longest for k in lengths)))
            self.lines.append(f"(assert (and (> {as_long} 0) (= {longer} 0)))")

    def complete(self) -> None:
        """Add the prices and the algorithm's choices.

        Until then, revenue may be the sum of the valuations, and the algorithm earns only its
        averages. That is linear, and is enough to rule out most slices.
        """
        self.relaxed = False
        self._assert_prices()
        for index, case in enumerate(self.cases):
            self.lines += (f"(assert (>= expected_{index} {e}))" for e in self._lower_bounds(case))

    def script(self, ratio: Fraction) -> str:
        """Satisfiable whenever an instance of the slice has Opt/E above `ratio`, which is >= 0.

        Once complete, the converse holds too, except for the best of several random draws: there
        the expectation is bounded from below, and `tighten` makes it exact where the solver goes.
        """
        cases = []
        for index, case in enumerate(self.cases):
            beaten = f"(> revenue (* {_number(ratio / case.denominator)} expected_{index}))"
            cases.append(f"(and {self._all(case.conditions, case.strict)} {beaten})")
        return "\n".join([*self.lines, f"(assert (or false {' '.join(cases)}))"])

    def tighten(self, counts: Sequence[int]) -> None:
        for index, case in enumerate(self.cases):
            if case.convex and case.applies(counts):
                plane = self.linear(case.plane(counts))
                self.lines.append(f"(assert (>= expected_{index} {plane}))")

    def counts(self, model: Mapping[str, str]) -> list[int]:
        """The number of customers of each type in the solver's answer."""
        demand = np.array([[int(model[name]) for name in level] for level in self.demand])
        return [-int(step) for step in np.diff(demand, axis=0, append=0).flat]

    def linear(self, row: Array) -> str:
        """The term for `row @ counts`."""
        width = len(self.part.bundles)
        steps = row.copy()
        steps[width:] -= row[:-width]
        (places,) = steps.nonzero()
        terms = zip(steps[places].tolist(), places.tolist(), strict=True)
        return _sum(f"(* {_number(step)} {self.names[place]})" for step, place in terms)

    def _all(self, rows: Array, strict: Array) -> str:
        met = (f"(>= {self.linear(row)} {least})" for row, least in zip(rows, strict, strict=True))
        return f"(and true {' '.join(met)})"

    def _assert_customers(self) -> None:
        self.lines += (f"(declare-const {name} Int)" for name in self.names)
        for names in zip(*self.demand, strict=True):
            self.lines += (f"(assert (>= {a} {b}))" for a, b in pairwise((*names, "0")))
        everybody = _sum(self.demand[0])
        above_s = _sum(self.demand[1]) if len(self.demand) > 1 else "0"
        self.lines += (
            f"(assert (<= {everybody} {self.part.customers}))",
            f"(assert (> {everybody} {above_s}))",
            f"(assert (> {_sum(self.demand[-1])} 0))",
        )
        valuations = np.repeat(self.part.valuations, len(self.part.bundles))
        self.lines += (
            "(declare-const revenue Real)",
            f"(assert (< 0 revenue))\n(assert (<= revenue {self.linear(valuations)}))",
        )

    def _assert_prices(self) -> None:
        part, model = self.part, self.model
        prices = [f"price_{item}" for item in range(1, part.frame.items + 1)]
        self.lines += (f"(declare-const {price} Real)" for price in prices)
        for price, floor in zip(prices, model.floors(part.frame) or (), strict=False):
            self.lines.append(f"(assert (>= {price} {_number(floor)}))")

        for b, wanted in enumerate(incidence(part.frame, part.bundles)):
            price = f"bundle_{b}"
            self.lines.append(f"(define-fun {price} () Real {_sum(compress(prices, wanted))})")
            demand = [level[b] for level in self.demand]
            paid = f"revenue_{b}"
            self.lines.append(f"(declare-const {paid} Real)")
            # At a price above one valuation, the buyers are at most the demand at the next.
            for below, buyers in zip((0, *part.valuations), demand, strict=False):
                self.lines += (
                    f"(assert (=> (and (> {price} {below}) (<= {buyers} {k})) "
                    f"(<= {paid} (* {k} {price}))))"
                    for k in range(part.customers + 1)
                )
            unsold = f"(or (<= {price} 0) (> {price} {part.valuations[-1]}))"
            self.lines.append(f"(assert (=> {unsold} (<= {paid} 0)))")
            if not model.forgives_losses:
                self.lines += (
                    f"(assert (=> (and (< {price} 0) (>= {demand[0]} {k})) "
                    f"(<= {paid} (* {k} {price}))))"
                    for k in range(1, part.customers + 1)
                )
            # Implied, but it spares the solver many case splits.
            steps = zip(np.diff(part.valuations, prepend=0), demand, strict=True)
            self.lines.append(f"(assert (<= {paid} {_sum(f'(* {k} {d})' for k, d in steps)}))")
        total = _sum(f"revenue_{b}" for b in range(len(part.bundles)))
        self.lines.append(f"(assert (<= revenue {total}))")

    def _named(self, term: str) -> str:
        if term not in self.terms:
            self.terms[term] = f"term_{len(self.terms)}"
            self.lines.append(f"(define-fun {self.terms[term]} () Int {term})")
        return self.terms[term]

    def _averages(self, case: PayoffTable) -> Iterator[str]:
        """A best option earns at least the average of any options, such as all with the same x."""
        if len(case.draws) > 1 and not case.convex:
            return
        for draw in case.draws:
            faithful = (draw.score == draw.earned).all(axis=(1, 2))
            if draw.guards.size or draw.earned[~faithful].min(initial=0) < 0:
                continue
            totals = np.tensordot(draw.weights * faithful, draw.earned, axes=1)
            for x in range(draw.multiples):
                options = totals[x :: draw.multiples]
                share = _number(Fraction(_rival_weight(case, draw), len(options)))
                yield f"(* {share} {self.linear(options.sum(axis=0))})"

    def _lower_bounds(self, case: PayoffTable) -> list[str]:
        """Terms that the expectation, times the case's denominator, is at least."""
        if case.convex or len(case.draws) == 1:
            return [f"(* {_rival_weight(case, draw)} {self._mean(draw)})" for draw in case.draws]
        if prod(len(draw.weights) for draw in case.draws) > _MAX_JOINT_OUTCOMES:
            raise TooLargeError("outside the coupon model the encoding is too large for Z3")
        return [
            _sum(
                f"(* {prod(w for _, w in joint)} {self._first_of(best for best, _ in joint)[1]})"
                for joint in product(*(self._choices(draw).items() for draw in case.draws))
            )
        ]

    def _mean(self, draw: Payoffs) -> str:
        if draw.earned.shape[1] == 1 and not draw.guards.size:
            return self.linear(draw.weights @ draw.earned[:, 0])
        terms = []
        for menu in np.flatnonzero(draw.earned.any(axis=(1, 2))):
            score, earned = draw.score[menu], draw.earned[menu]
            same = np.array_equal(score, earned)
            term = self._at_least_each(score) if same else self._first_best(score, earned)[1]
            if draw.guards.size:
                term = f"(ite {self._all(draw.guards[menu], draw.strict[menu])} {term} 0)"
            terms.append(f"(* {draw.weights[menu]} {term})")
        return _sum(terms)

    def _at_least_each(self, score: Array) -> str:
        """A maximum that the solver wants small needs no case split."""
        options = list(dict.fromkeys(self.linear(row) for row in score))
        key = " ".join(options)
        if key not in self.terms:
            name = self.terms[key] = f"best_{len(self.terms)}"
            self.lines.append(f"(declare-const {name} Real)")
            self.lines += (f"(assert (>= {name} {option}))" for option in options)
        return self.terms[key]

    def _first_best(self, score: Array, earned: Array) -> tuple[str, str]:
        return self._first_of(zip(map(self.linear, score), map(self.linear, earned), strict=True))

    def _first_of(self, options: Iterable[tuple[str, str]]) -> tuple[str, str]:
        """The score and the earnings of the first option with the greatest score."""
        (best, got), *others = options
        for mine, earns in others:
            better = f"(> {mine} {best})"
            got = self._named(f"(ite {better} {earns} {got})")
            best = self._named(f"(ite {better} {mine} {best})")
        return best, got

    def _choices(self, draw: Payoffs) -> Counter[tuple[str, str]]:
        choices: Counter[tuple[str, str]] = Counter()
        for weight, score, earned in zip(draw.weights, draw.score, draw.earned, strict=True):
            choices[self._first_best(score, earned)] += int(weight)
        return choices


def _rival_weight(case: PayoffTable, draw: Payoffs) -> int:
    return prod(sum(other.weights.tolist()) for other in case.draws if other is not draw)


def _sum(terms: Iterable[str]) -> str:
    return f"(+ 0 0 {' '.join(terms)})"


def _number(value: Number) -> str:
    if value < 0:
        return f"(- {_number(-value)})"
    return (
        str(value) if value.denominator == 1 else f"(/ {value.numerator}.0 {value.denominator}.0)"
    )
