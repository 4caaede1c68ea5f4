"""Ways to split nodes into L (side 0) and R (side 1)."""

from collections.abc import Iterator
from random import Random


def fair_sides(nodes: int, rng: Random) -> list[int]:
    """One independent fair bit a node."""
    return [rng.randrange(2) for _ in range(nodes)]


def pairwise_independent_sides(nodes: int) -> Iterator[list[int]]:
    """A sample space of at most 2 * nodes points in which any two bits are fair and independent.

    The bit of node u is the parity of the binary digits that u + 1 shares with the seed.
    """
    for seed in range(2 ** nodes.bit_length()):
        yield [(seed & (node + 1)).bit_count() % 2 for node in range(nodes)]
