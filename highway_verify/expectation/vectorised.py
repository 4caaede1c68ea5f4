"""The exact expected profit of `best_multiple` on fair coins, over all their splits at once."""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from highway_verify.expectation.price_forms import drawn_forms
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact

# Splits times array operations on each: about two seconds' worth.
MAX_WORK = 2**32
_MAX_NODES = 28
# Splits are handled in blocks that fit the processor's cache.
_BLOCK_NODES = 15

# The splits whose bits under the mask (first) are as given (second).
_Splits: TypeAlias = tuple[int, int]


def cut_expectation(whole: Instance, turn: int | None = None) -> Number | None:
    """E[coupon profit]. None if there are too many splits, or the profits overflow 64 bits."""
    if whole.total_valuation >= 2 ** (63 - _BLOCK_NODES) or not (found := _slopes(whole, turn)):
        return None
    nodes, slopes_ending_at = found
    if sum(1 + len(slopes) for slopes in slopes_ending_at.values()) << nodes > MAX_WORK:
        return None

    size = 2 ** min(nodes, _BLOCK_NODES)
    dtype = np.int32 if whole.total_valuation < 2**31 else np.int64

    @cache
    def matching(mask: int, bits: int) -> NDArray[np.bool_]:
        return np.asarray(np.arange(size) & mask == bits)

    total = 0
    for block in range(0, 2**nodes, size):
        slope, best = np.zeros(size, dtype), np.zeros(size, dtype)
        for x in sorted(slopes_ending_at, reverse=True):
            for (mask, bits), gain in slopes_ending_at[x].items():
                if (block ^ bits) & mask < size:
                    slope += matching(mask % size, bits % size) * dtype(gain)
            np.maximum(best, slope * dtype(x), out=best)
        total += int(best.sum(dtype=np.int64))
    return exact(Fraction(total, 2**nodes))


def _slopes(whole: Instance, turn: int | None) -> tuple[int, dict[int, Counter[_Splits]]] | None:
    """The nodes that matter, and `best_multiple`'s table of slopes for each class of splits."""
    s, l = whole.valuation_range
    bit_of: dict[int, int] = {}
    slopes_ending_at: dict[int, Counter[_Splits]] = defaultdict(Counter)
    for customer, (form, constant) in zip(whole.customers, drawn_forms(whole, turn), strict=True):
        coefficients = {bit_of.setdefault(node, 1 << len(bit_of)): c for node, c in form}
        if len(bit_of) > _MAX_NODES:
            return None
        for chosen in product(*((0, bit) for bit in coefficients)):
            multiple = constant + sum(coefficients[bit] for bit in chosen if bit)
            if multiple > 0 and multiple * s <= customer.valuation:
                x = int(min(l, customer.valuation // multiple))
                slopes_ending_at[x][sum(coefficients), sum(chosen)] += multiple * customer.count
    return len(bit_of), slopes_ending_at
