"""A claimed bound on Opt/E, as a function of r, s, l and n, and exact decisions about it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple, Protocol

from highway_verify.bounds.expression import Node, parse
from highway_verify.bounds.intervals import Interval, UndefinedError, enclose
from highway_verify.bounds.rational import rational_value
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show

_PRECISIONS = (30, 100, 300)


class Sizes(Protocol):
    """What a bound needs to know of a family of instances."""

    @property
    def items(self) -> int: ...
    @property
    def customers(self) -> int: ...
    @property
    def valuations(self) -> Sequence[int]: ...
    @property
    def single_valuation(self) -> bool: ...


class Measures(NamedTuple):
    """What a bound is a function of. m counts people, and k the items of the longest bundle."""

    s: Number
    l: Number
    n: int
    m: int | None = None
    k: int | None = None

    def __str__(self) -> str:
        known = ((name, value) for name, value in self._asdict().items() if value is not None)
        return ", ".join(f"{name} = {show(value)}" for name, value in known)

    def variables(self) -> dict[str, Fraction]:
        if not 0 < self.s <= self.l:
            raise InputError(
                f"a bound needs 0 < s <= l, and here s = {show(self.s)} and l = {show(self.l)}"
            )
        known = {name: Fraction(x) for name, x in self._asdict().items() if x is not None}
        return known | {"r": Fraction(self.s) / self.l}


@dataclass(frozen=True)
class Bound:
    """Make one with `parse_bound`. Where it has no value, each method raises `InputError`."""

    text: str
    tree: Node = field(compare=False, repr=False)

    @cached_property
    def uses(self) -> set[str]:
        return self.tree.variables()

    def measures_of(self, instance: Instance) -> Measures:
        """An instance's s, l and n, and its m and k if the bound has them."""
        m = sum(c.count for c in instance.customers) if "m" in self.uses else None
        k = int(max(instance.bundle_prices([1] * instance.items))) if "k" in self.uses else None
        return Measures(*instance.reduced().valuation_range, instance.items, m, k)

    def enclosure(
        self, s: Number, l: Number, n: int, m: int | None = None, k: int | None = None
    ) -> Interval:
        """Rationals `low <= value <= high`, which agree to some 28 digits.

        They are further apart only where `ceil`, `floor` or `H` meets a whole number in disguise.
        """
        return _enclosure(self, Measures(s, l, n, m, k), _PRECISIONS[0])

    def enclosure_on(self, instance: Instance) -> Interval:
        return self.enclosure(*self.measures_of(instance))

    def holds(
        self,
        optimum: Number,
        expected: Number,
        s: Number,
        l: Number,
        n: int,
        m: int | None = None,
        k: int | None = None,
    ) -> bool | None:
        """Whether `optimum <= bound * expected`, or None if that cannot be decided.

        A positive optimum against an expectation of 0 or less breaks every bound.
        """
        at = Measures(s, l, n, m, k)
        self.enclosure(*at)
        if expected <= 0:
            return optimum <= 0
        ratio = Fraction(optimum) / expected
        for digits in _PRECISIONS:
            low, high = _enclosure(self, at, digits)
            if not low < ratio <= high:
                return ratio <= low
        value = _rational_value(self, at)
        return None if value is None else ratio <= value

    def holds_on(self, instance: Instance, optimum: Number, expected: Number) -> bool | None:
        return self.holds(optimum, expected, *self.measures_of(instance))

    def require_defined(self, space: Sizes) -> None:
        """Raise `InputError` unless it has a value throughout the space, each row one person."""
        values, uses = space.valuations, self.uses
        last = len(values) - 1 if uses & {"r", "s", "l"} else 0
        spread = not space.single_valuation and space.customers > 1
        items = range(1, space.items + 1)
        for n, k in product(items if "n" in uses else [1], items if "k" in uses else [None]):
            if "n" in uses and k and k > n:
                continue
            n = max(n, k or 1)
            if "m" in uses:
                self._require_defined(values, last, False, Measures(0, 0, n, 1, k), 1)
            if "m" not in uses or space.customers > 1:
                rest = Measures(0, 0, n, 2 if "m" in uses else None, k)
                self._require_defined(values, last, spread, rest, space.customers)

    def _require_defined(
        self, values: Sequence[int], last: int, spread: bool, rest: Measures, most_people: int
    ) -> None:
        # Each box is a range of positions for s, one for l, and one of m. Most are cleared whole.
        boxes = [[0, last, 0, last, rest.m or most_people, most_people]]
        while boxes:
            a, b, c, d, few, many = boxes.pop()
            b, c = min(b, d), max(a, c)
            if a > b or (not spread and c > b):
                continue
            if (a, c, few) == (b, d, many):
                self.enclosure(values[a], values[c], rest.n, rest.m and few, rest.k)
                continue
            r = Fraction(values[a], values[d]), Fraction(min(values[b], values[c]), values[c])
            ranges = {
                "s": (values[a], values[b]),
                "l": (values[c], values[d]),
                "r": r if spread else (1, 1),
                "n": (rest.n, rest.n),
                "m": (few, many),
                "k": (rest.k or 1, rest.k or 1),
            }
            try:
                box = {name: Interval(*map(Fraction, ends)) for name, ends in ranges.items()}
                enclose(self.tree, box, _PRECISIONS[0])
            except UndefinedError:
                whole = [a, b, c, d, few, many]
                at = max((2, 0, 4), key=lambda low: whole[low + 1] - whole[low])
                middle = (whole[at] + whole[at + 1]) // 2
                for half in ((middle + 1, whole[at + 1]), (whole[at], middle)):
                    boxes.append([*whole[:at], *half, *whole[at + 2 :]])


def parse_bound(text: str) -> Bound:
    """Read arithmetic over the `VARIABLES` and `FUNCTIONS` of `expression`, e, and ^ or **."""
    if not isinstance(text, str):
        raise InputError(f"a bound is text such as '4*(1 - ln(r))', not {type(text).__name__}")
    bound = Bound(text.strip(), parse(text.strip()))
    if not bound.uses:
        bound.enclosure(1, 1, 1)
    return bound


@lru_cache(maxsize=4096)
def _enclosure(bound: Bound, at: Measures, least_digits: int) -> Interval:
    variables = {name: Interval.at(value) for name, value in at.variables().items()}
    if missing := sorted(bound.uses - variables.keys()):
        raise InputError(f"the bound {bound.text!r} uses {missing[0]}, which has no value here")
    for digits in _PRECISIONS[_PRECISIONS.index(least_digits) :]:
        try:
            return enclose(bound.tree, variables, digits)
        except UndefinedError as error:
            failure = error
            if error.certain:
                break
    state = "is undefined" if failure.certain else "may be undefined"
    place = f" at {at}" if bound.uses else ""
    raise InputError(
        f"the bound {bound.text!r} {state}{place}: {failure} (column {failure.column})"
    )


@lru_cache(maxsize=4096)
def _rational_value(bound: Bound, at: Measures) -> Fraction | None:
    return rational_value(bound.tree, at.variables())
