"""What every method of finding the optimum returns."""

from dataclasses import dataclass
from typing import Literal

from highway_verify.model.numbers import Number, exact


@dataclass(frozen=True, slots=True)
class Solution:
    """`prices` earn exactly `profit`, and no prices earn more than `upper_bound`.

    `attained` says whether any prices earn the supremum. It is None when the search stopped too
    early to know. When it is False, which takes a discount model and a negative reduced valuation,
    `upper_bound` is the supremum itself and `prices` come close to it.

    `rests_on` says why `upper_bound` can be believed: the search proved it in exact arithmetic, or
    also wrote that proof down as a certificate. No bound rests on a floating-point solver.
    """

    prices: tuple[Number, ...]
    profit: Number
    upper_bound: Number
    method: str
    attained: bool | None = True
    rests_on: Literal["exact arithmetic", "certificate"] = "exact arithmetic"

    @property
    def optimal(self) -> bool:
        """Whether no prices earn more than these."""
        return self.profit == self.upper_bound

    @property
    def gap(self) -> Number:
        """The most that better prices could add to `profit`."""
        return exact(self.upper_bound - self.profit)
