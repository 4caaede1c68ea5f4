"""The chance that a customer is served by the prices from one draw of sums."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

from highway_verify.kernel.terms import substitute
from highway_verify.steps import plan as node
from highway_verify.theories.draws import sum_in

from ..definitions.level_statements import uniform_odds
from ..definitions.market import TOPOLOGY
from ..definitions.plans import Meaning, level, source_of
from ..lemmas.coins import Coins
from ..vocabulary import *
from .bundle_kinds import BUNDLE_PRICE, STRAIGHT, BundleKind, bundle_kinds
from .counting import Weights, added, counted, is_served, ticket, weighted
from .theorems import served


@dataclass(frozen=True, eq=False)
class Drawing:
    """One `draw_sums` of a plan. With `seeded` coins, `point` runs over their seeds."""

    meaning: Meaning
    step: node.DrawnSums
    point: Term
    seeded: Coins | None = None

    @cached_property
    def draws(self) -> Draws:
        chance = source_of(self.step, {}).chance
        assert isinstance(chance, Draws)
        return chance

    @property
    def space(self) -> SampleSpace:
        return (self.seeded or self.draws).space

    def form_a_distribution(self) -> Facts:
        return (self.seeded or self.draws).form_a_distribution()

    @property
    def kinds(self) -> list[BundleKind]:
        return bundle_kinds(self.meaning.plan.topology, self.step.turn)

    @property
    def weights(self) -> Weights:
        assert isinstance(self.step.top, int)
        return weighted(self.step.weights or (1,) * (self.step.top + 1))

    @property
    def dearest(self) -> int:
        """The most that a bundle can cost."""
        return max(self.weights.reached(kind.offset, kind.signs)[-1][-1] for kind in self.kinds)

    def chance(self, kind: BundleKind, dearest: int) -> Fraction:
        ways = self.weights.tables(kind.offset, kind.signs, dearest)[0][kind.offset]
        return Fraction(ways, self.weights.total ** len(kind.signs))

    def pattern(self, point: Term) -> Term:
        return substitute(self.meaning.prices(node.PricesFromSums(self.step)), {self.point: point})

    def served(self, dearest: Value) -> Term:
        """The chance that customer j's bundle costs from 1 to `dearest`."""
        return self.space.chance(lambda point: served(self.pattern(point), dearest)(j))

    def as_kind(self, kind: BundleKind, dearest: Value, mean: Term, by: Facts = ()) -> Theorem:
        """That chance is `mean`, for a customer of this kind. `by` may speak of `self.point`."""
        topology, sums = self.meaning.plan.topology, self.meaning.sums(self.step)
        name, given = f"the price of {kind.name}", And(TOPOLOGY[topology], below(j, m), kind.fits)
        facts = [BUNDLE_PRICE[topology](sums, j), by]
        return termwise(name, given, self.served(dearest) == mean, facts, each=self.point)


def chance_to_serve(drawing: Drawing, dearest: int) -> Theorem:
    """Customer j's chance to be served is from the least to the greatest over the kinds."""
    given, chance = TOPOLOGY[drawing.meaning.plan.topology] & below(j, m), drawing.served(dearest)
    chances = {kind: drawing.chance(kind, dearest) for kind in drawing.kinds}
    cases = [
        prove(
            f"the chance to serve {kind.name}",
            Implies(given & kind.fits, chance == value),
            [specialised(given, j), _by_kind(drawing, kind, dearest)],
        )
        for kind, value in chances.items()
    ]
    statement = Implies(given, between(min(chances.values()), chance, max(chances.values())))
    return prove("every customer's chance to be served", statement, [cases, specialised(given, j)])


def _by_kind(drawing: Drawing, kind: BundleKind, dearest: int) -> Facts:
    if not kind.signs:
        certain = drawing.space.expect(lambda _: is_served(kind.offset, (), (), dearest))
        same = drawing.as_kind(kind, dearest, certain)
        return [same, linearity(certain), drawing.form_a_distribution()]
    if coins := drawing.seeded:
        one, other = kind.nodes
        sides = [
            (one, bool(a), other, bool(b))
            for a, b in product((0, 1), repeat=2)
            if 1 <= kind.offset + b - a <= dearest
        ]
        mean = coins.space.expect(lambda p: added([indicator(coins.land(*s)(p)) for s in sides]))
        pairs = [coins.pair(*each) for each in sides]
        return [drawing.as_kind(kind, dearest, mean), linearity(mean), pairs]
    weights, draws = drawing.weights, drawing.draws
    average = draws.averaged(
        lambda *tickets: weights.ways(kind.offset, kind.signs, dearest, *tickets), *kind.nodes
    )
    levels = [_same_level(weights).at(ticket=draws(drawing.point, node)) for node in kind.nodes]
    same = drawing.as_kind(kind, dearest, left_of(average), levels)
    count = counted(weights, kind.offset, kind.signs, dearest)
    return [same, average, count, dividing_by(weights.total ** len(kind.signs))]


@cache
def _same_level(weights: Weights) -> Theorem:
    """The level that the count uses is the one in the meaning of `draw_sums`."""
    meant = level(weights.weights, ticket)
    if len(set(weights.weights)) == 1:
        meant = indicator(ticket == 1) if weights.total == 2 else real(ticket)
    return prove("a ticket's level", real(weights.level(ticket)) == meant, unfold=[weights.level])


def each_is_served_on_line(drawing: Drawing, top: Term) -> Theorem:
    """For equally likely levels 0..top, where the top may be any term."""
    (kind,), given = drawing.kinds, And(TOPOLOGY["line"], below(j, m), top >= 1)
    law = _second_is_higher().at(
        top=top, count=drawing.draws.count, one=kind.nodes[0], other=kind.nodes[1]
    )
    (_, mean), chance = factors_of(right_of(law)), drawing.served(top)
    by: Facts = [law, drawing.as_kind(kind, top, mean), specialised(given, j)]
    statement = Implies(given, uniform_odds(top) * chance >= 1)
    by = [by, equally_scaled(uniform_odds(top), chance, mean)]
    return prove("every customer's chance to be served", statement, by)


@cache
def _second_is_higher() -> Theorem:
    top, count, one, other = Int("top"), Int("count"), Int("one"), Int("other")
    name, q, draws = "the chance that a second draw is higher", top + 1, Draws(top + 1, count)
    average = draws.averaged(lambda *drawn: is_served(0, STRAIGHT, drawn, top), one, other)
    mean, ways, pairs = left_of(average), sum_in(average), real(q) * top / 2
    row = summand_of(ways)(k)
    higher = telescoping(name, below(k, q), row, lambda high: If(high > k, real(high - k - 1), 0))
    closed = telescoping(
        name, top >= 1, ways, lambda k: real(k) * (2 * top + 1 - k) / 2, [higher], each=k
    )
    share, odds = 1 / q**2, uniform_odds(top)
    cancels = prove(
        "the odds times the chance",
        Implies(top >= 1, odds * (pairs * share) == 1),
        [
            [dividing_by(top), dividing_by(q**2), scaled(q, 1, q)],
            equally_scaled(real(q) * q * share, top * (1 / top), 1),
        ],
    )
    given = And(top >= 1, below(one, count), below(other, count), distinct(one, other))
    by: Facts = [
        [average, cancels, prove(name, Implies(top >= 1, ways == pairs), [closed])],
        [equally_scaled(share, ways, pairs), equally_scaled(odds, mean, pairs * share)],
    ]
    return prove(name, Implies(given, odds * mean >= 1), by)
