"""The sample space of independent uniform draws."""

from collections.abc import Callable
from dataclasses import dataclass

from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import power_is_positive
from highway_verify.theories.expectation import SampleSpace, uniform_is_distribution
from highway_verify.theories.foundations import UNIFORM_DRAWS, Power, draw
from highway_verify.theories.parts import factors_of, right_of, summand_of
from highway_verify.theories.proving import Facts
from highway_verify.theories.sums import Sum, sum_of_two
from highway_verify.theories.syntax import Family


@dataclass(frozen=True, eq=False)
class Draws:
    """`count` independent draws, each uniform on 0, ..., choices - 1."""

    choices: Value
    count: Value

    @property
    def space(self) -> SampleSpace:
        return SampleSpace.uniform(Power(self.choices, self.count))

    def __call__(self, point: Term, position: Value) -> Term:
        return draw(self.choices, point, position)

    def at(self, point: Term) -> Family:
        """The draws at one point, by their position."""
        return lambda position: self(point, position)

    def form_a_distribution(self) -> Facts:
        return [
            power_is_positive().at(q=self.choices, size=self.count),
            uniform_is_distribution().at(size=self.space.size),
        ]

    def averaged(self, value: Callable[..., Term], *positions: Value) -> Theorem:
        """The expectation of a function of different draws is its plain average."""
        named = {f"u{number}": position for number, position in enumerate(positions, 1)}
        law = UNIFORM_DRAWS[len(positions)]
        return law.at(q=self.choices, draws=self.count, value=value, **named)


def sum_in(averaged: Theorem) -> Term:
    """The nested sum on the right of an instance of `Draws.averaged`."""
    return factors_of(right_of(averaged))[0]


def written_out(total: Term) -> Facts:
    """Nested sums over two values each, term by term."""
    if total.head is not Sum.symbol:
        return []
    term = summand_of(total)
    return [sum_of_two().at(f=term), written_out(term(0)), written_out(term(1))]
