"""Splitting the bundles into parts whose prices can be chosen independently.

Sparse elimination writes every bundle in terms of a basis of bundles, and those that share a basis
bundle belong together. On a line the parts are the DAG's biconnected components.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import TypeAlias

from highway_verify.model.errors import InputError
from highway_verify.model.numbers import Number, exact
from highway_verify.optimum.bundles import Bundles
from highway_verify.optimum.incumbent import check_clock
from highway_verify.optimum.problem import Demand, Problem

Sparse: TypeAlias = dict[int, Number]

MAX_BUNDLES = 3_000
MAX_TABLE = 1_000_000
MAX_DEMANDS = 50_000
_MAX_WORK = 20_000_000


class TooLarge(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the instance is too large for an exact optimum: the limits for customers who are "
            f"linked by shared items are {MAX_BUNDLES:,} bundles, {MAX_DEMANDS:,} distinct rows, "
            f"and {MAX_TABLE:,} for items times bundles"
        )


@dataclass(frozen=True)
class Part:
    """The problem's bundle k is the instance's bundle members[k]."""

    members: list[int]
    problem: Problem


class Elimination:
    def __init__(self, bundles: Bundles, deadline: float | None) -> None:
        self._bundles, self._deadline = bundles, deadline
        # By its highest node: a form with 1 there, and the basis bundles that add up to it.
        self._pivots: dict[int, tuple[Sparse, Sparse]] = {}
        self._in_basis: dict[int, Sparse] = {}
        self._group = {bundle: [bundle] for bundle in range(len(bundles.forms))}
        self._work = 0
        forms = bundles.forms
        for bundle in sorted(self._group, key=lambda b: (forms[b][-1][0], -forms[b][0][0])):
            check_clock(deadline)
            self._insert(bundle)

    def _insert(self, bundle: int) -> None:
        form: Sparse = dict(self._bundles.forms[bundle])
        taken: Sparse = {}
        while form and (node := max(form)) in self._pivots:
            pivot, recipe = self._pivots[node]
            _add(taken, recipe, form[node])
            _add(form, pivot, -form[node])
            self._work += len(recipe) + 5
        if self._work > _MAX_WORK:
            raise TooLarge
        if form:
            inverse = exact(Fraction(1) / form[node])
            pivot, recipe = {}, {bundle: inverse}
            _add(pivot, form, inverse)
            _add(recipe, taken, -inverse)
            self._pivots[node], self._in_basis[bundle] = (pivot, recipe), {bundle: 1}
        else:
            self._in_basis[bundle] = taken
            for other in taken:
                self._merge(bundle, other)

    def _merge(self, one: int, other: int) -> None:
        small, large = sorted((self._group[one], self._group[other]), key=len)
        if small is not large:
            large += small
            for bundle in small:
                self._group[bundle] = large
            if len(large) > MAX_BUNDLES:
                raise TooLarge

    def parts(self, forgives_losses: bool) -> list[Part]:
        demands: dict[int, list[Demand]] = {}
        for demand in self._bundles.demands:
            demands.setdefault(demand[0], []).append(demand)
        groups = {group[0]: group for group in self._group.values()}
        return [self._part(sorted(group), demands, forgives_losses) for group in groups.values()]

    def _part(
        self, members: list[int], demands: Mapping[int, list[Demand]], forgives_losses: bool
    ) -> Part:
        check_clock(self._deadline)
        rows = [self._in_basis[bundle] for bundle in members]
        basis = [bundle for bundle, row in zip(members, rows, strict=True) if bundle in row]
        own = [(k, v, c) for k, bundle in enumerate(members) for _, v, c in demands.get(bundle, ())]
        if len(basis) * len(members) > MAX_TABLE or len(own) > MAX_DEMANDS:
            raise TooLarge
        columns = []
        for bundle in basis:
            column = [row.get(bundle, 0) for row in rows]
            whole = lcm(*{entry.denominator for entry in column})
            columns.append([int(entry * whole) for entry in column])
        floors = self._bundles.floors
        own_floors = {k: floors[bundle] for k, bundle in enumerate(members) if bundle in floors}
        step, determinant = self._bundles.step, self._bundles.determinant(len(basis))
        return Part(members, Problem(columns, own, own_floors, forgives_losses, step, determinant))

    def sums(self, prices: Mapping[int, Number], nodes: int) -> list[Number]:
        """Partial sums that give the bundles these prices. A bundle that is left out costs 0."""
        sums: list[Number] = [0] * nodes
        for node in sorted(self._pivots):
            form, recipe = self._pivots[node]
            total = sum(prices.get(bundle, 0) * weight for bundle, weight in recipe.items())
            sums[node] = exact(total - sum(sums[other] * entry for other, entry in form.items()))
        return sums


def _add(total: Sparse, vector: Sparse, factor: Number) -> None:
    for key, entry in vector.items():
        if value := total.get(key, 0) + factor * entry:
            total[key] = value
        else:
            del total[key]
