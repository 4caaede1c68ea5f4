"""The parity of the binary digits that two numbers share, and why it gives independent pairs."""

from highway_verify.theories.arithmetic import power_is_positive
from highway_verify.theories.foundations import Power
from highway_verify.theories.sums import sum_splits

from ..definitions.steps import Digits, Parity, coins, digits, seed, without
from ..vocabulary import *

a, b = Int("a"), Int("b")


def agreement(seed: Term, one: Value, other: Value, digits: Term) -> Term:
    """+1 if two numbers have the same parity under the seed, else -1."""
    return If(Parity(seed, one, digits) == Parity(seed, other, digits), real(1), real(-1))


@cache
def digits_suffice() -> Theorem:
    """The seeds outnumber the nodes, by a factor of at most 2."""
    seeds = Power(2, Digits(coins))
    statement = And(Digits(coins) >= 0, coins < seeds, Implies(coins >= 1, seeds <= 2 * coins))
    powers = [Power.equation.at(q=2, size=size) for size in (0, Digits(coins) + 1)]
    return induct("the sample space is small", statement, coins, powers, unfold=[Digits])


@cache
def zero_is_even() -> Theorem:
    top = Power(2, digits)
    return induct(
        "zero shares no digit",
        ~Parity(seed, 0, digits),
        digits,
        [power_is_positive().at(q=2, size=digits)],
        unfold=[Parity],
        assuming=[{seed: without(top, seed)}],
    )


@cache
def parities_are_orthogonal() -> Theorem:
    """Two different numbers agree under exactly half of the seeds."""
    top = Power(2, digits)
    low_a, low_b = without(top, a), without(top, b)

    def longer(seed: Term) -> Term:
        return agreement(seed, a, b, digits + 1)

    both_halves = Sum(lambda seed: longer(seed) + longer(top + seed), top)
    factor = If((a >= top) == (b >= top), real(2), real(0))
    shorter = Sum(lambda seed: factor * agreement(seed, low_a, low_b, digits), top)

    one_digit_more = [
        unfolded(Parity(half, mask, digits + 1)) for half in (seed, top + seed) for mask in (a, b)
    ]
    name = "the top digit doubles or cancels"
    by: Facts = [
        termwise(name, digits >= 0, both_halves == shorter, one_digit_more, each=seed),
        linearity(both_halves),
        linearity(shorter),
        sum_splits().at(f=longer, size=top, other_size=top),
        power_is_positive().at(q=2, size=digits),
    ]
    different = And(below(a, top), below(b, top), a != b)
    statement = Implies(different, Sum(lambda seed: agreement(seed, a, b, digits), top) == 0)
    assuming = [{a: low_a, b: low_b}]
    return induct("parities are orthogonal", statement, digits, by, [Power], assuming)
