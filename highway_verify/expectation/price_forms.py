"""Each bundle's price as a combination of at most four partial sums."""

from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from highway_verify.model.dag import tree_node
from highway_verify.model.instance import Instance

# Pairs of a node of the DAG and the coefficient of its partial sum, which is never 0.
PriceForm: TypeAlias = tuple[tuple[int, int], ...]


def price_forms(instance: Instance) -> Iterator[PriceForm]:
    """One form a customer. On a cycle the nodes u_0 and u_n are distinct."""
    if instance.topology == "tree":
        for c, top in zip(instance.customers, instance.tops, strict=True):
            above = instance.rooted.parent[top] if instance.priced == "vertices" else top
            nodes = [tree_node(instance, vertex) for vertex in (c.first, c.last, top, above)]
            yield _form(nodes[:2], nodes[2:])
    else:
        for c in instance.customers:
            if c.first <= c.last:
                yield (c.first - 1, -1), (c.last, 1)
            else:
                yield _form([c.last, instance.items], [c.first - 1, 0])


def drawn_forms(instance: Instance, turn: int | None) -> Iterator[tuple[PriceForm, int]]:
    """Each price as a form in the sums that are drawn, and a constant: s_n is s_0 + `turn`."""
    for form in price_forms(instance):
        if turn is not None and form[-1][0] == instance.items:
            added = [node % instance.items for node, c in form if c > 0]
            yield _form(added, [node for node, c in form if c < 0]), turn
        else:
            yield form, 0


def _form(added: list[int], subtracted: list[int]) -> PriceForm:
    coefficients = Counter(added)
    coefficients.subtract(subtracted)
    return tuple(sorted(term for term in coefficients.items() if term[1]))
