"""Counts, in Python and in the kernel, the draws under which a signed sum of levels is served.

A level takes as many of the tickets 0..total-1 as its weight says. The count runs over levels and
never over tickets, one draw at a time, so weights may be large.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.terms import substitute
from highway_verify.theories.sums import g
from highway_verify.theories.syntax import Definition, defined

from ..vocabulary import *

ticket, other, block, offset = Int("ticket"), Int("other"), Int("block"), Int("offset")


def is_served(start: Value, signs: Sequence[int], levels: Sequence[Term], dearest: Value) -> Term:
    """1 if `start` plus the signed levels is from 1 to `dearest`, and else 0."""
    signed = (sign * level for sign, level in zip(signs, levels, strict=True))
    return indicator(between(1, sum(signed, as_term(start)), dearest))


def added(terms: Sequence[Term]) -> Term:
    """A balanced sum, since a long chain would run too deep."""
    half = len(terms) // 2
    return added(terms[:half]) + added(terms[half:]) if half else terms[0]


@dataclass(frozen=True)
class Weights:
    """Get one from `weighted`, so that its lemmas are proved once."""

    weights: tuple[int, ...]

    @cached_property
    def blocks(self) -> list[tuple[int, int, int]]:
        """Each level that can be drawn, with its first ticket and its weight."""
        starts = accumulate(self.weights, initial=0)
        return [
            (t, at, w) for t, (at, w) in enumerate(zip(starts, self.weights, strict=False)) if w
        ]

    @property
    def total(self) -> int:
        return sum(self.weights)

    @cached_property
    def level(self) -> Definition:
        ends = list(accumulate(self.weights))

        def among(low: int, high: int) -> Term:
            if low == high:
                return as_term(low)
            middle = (low + high) // 2
            return If(ticket < ends[middle], among(low, middle), among(middle + 1, high))

        # Outside 0..total-1 too, it follows the meaning of `draw_sums`.
        if len(set(self.weights)) == 1:
            return defined("level", [ticket], If(ticket == 1, 1, 0) if self.total == 2 else ticket)
        return defined("level", [ticket], among(0, len(self.weights) - 1))

    def reached(self, start: int, signs: Sequence[int]) -> list[list[int]]:
        """The values that the sum can have before each draw, and after the last."""
        stages = [[start]]
        for sign in signs:
            stages.append(sorted({at + sign * t for at in stages[-1] for t, _, _ in self.blocks}))
        return stages

    def tables(self, start: int, signs: Sequence[int], dearest: int) -> list[dict[int, int]]:
        """For each of those values, the ways in which the remaining draws serve the bundle."""
        *stages, last = self.reached(start, signs)
        tables = [{at: int(1 <= at <= dearest) for at in last}]
        for sign, values in reversed(list(zip(signs, stages, strict=True))):
            ways = {
                at: sum(w * tables[0][at + sign * t] for t, _, w in self.blocks) for at in values
            }
            tables.insert(0, ways)
        return tables

    def ways(self, start: Value, signs: Sequence[int], dearest: int, *tickets: Term) -> Term:
        """The nested sum over the tickets that the axiom on uniform draws gives."""
        if len(tickets) == len(signs):
            return is_served(start, signs, [self.level(each) for each in tickets], dearest)
        return Sum(lambda each: self.ways(start, signs, dearest, *tickets, each), self.total)

    @cached_property
    def by_levels(self) -> Theorem:
        """A sum over the tickets is a weighted sum over the levels."""
        level, name = self.level, "a sum over tickets, level by level"
        in_order = And(ticket >= 0, ticket <= other, other < self.total)
        rises = prove("levels rise", Implies(in_order, level(ticket) <= level(other)), [], [level])
        whole = Sum(lambda each: g(level(each)), self.total)
        summand, value = summand_of(whole), g(level(ticket))
        given = And(in_order, level(ticket) == level(other), ticket + block <= other + 1)
        grown = Sum(summand, ticket + block) == Sum(summand, ticket) + block * value
        inside: Facts = [rises.at(other=ticket + block), rises.at(ticket=ticket + block)]
        one_level = induct("the tickets of one level", Implies(given, grown), block, inside, [Sum])
        by: Facts = [
            unfolded(Sum(summand, 0)),
            [one_level.at(ticket=at, other=at + w - 1, block=w) for _, at, w in self.blocks],
            [unfolded(level(end)) for _, at, w in self.blocks for end in {at, at + w - 1}],
        ]
        return prove(name, whole == added([w * g(t) for t, _, w in self.blocks]), by)


@cache
def weighted(weights: tuple[int, ...]) -> Weights:
    return Weights(weights)


@cache
def counted(weights: Weights, start: int, signs: tuple[int, ...], dearest: int) -> Theorem:
    """The value of `weights.ways`, by one table a draw, from the last draw to the first."""
    tables = weights.tables(start, signs, dearest)
    known: list[Theorem] = []
    for drawn in reversed(range(len(signs))):
        sign, *rest = signs[drawn:]
        law = weights.by_levels.at(g=lambda t: weights.ways(offset + sign * t, rest, dearest))  # noqa: B023
        ways = weights.ways(offset, signs[drawn:], dearest)
        entries = [substitute(ways, {offset: number(at)}) == n for at, n in tables[drawn].items()]
        by: Facts = [known, [law.at(offset=at) for at in tables[drawn]]]
        known = [prove("the ways to serve a bundle", And(*entries), by)]
    return known[0]
