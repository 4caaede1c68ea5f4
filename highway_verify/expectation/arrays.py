"""Arrays of integers that never overflow: they hold Python's own once 64 bits are too few."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from highway_verify.expectation.errors import TooLargeError

Array: TypeAlias = NDArray[Any]
MAX_VECTORS = 1_000_000
# Thousands of entries of this size can still be added up.
_NARROW = 2**48


def largest(array: Array) -> int:
    return max(int(array.max(initial=1)), -int(array.min(initial=0)))


def integers(values: Sequence[int]) -> Array:
    return np.array(values, np.int64 if max(map(abs, values), default=0) < _NARROW else object)


def widened(array: Array, factor: int) -> Array:
    """The array, ready to be multiplied by up to `factor`."""
    return array if largest(array) * factor < _NARROW else array.astype(object)


def afford(vectors: int) -> None:
    if vectors > MAX_VECTORS:
        raise TooLargeError(f"the algorithm has over {MAX_VECTORS:,} outcomes")
