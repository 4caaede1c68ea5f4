"""The instances other than the one in hand that a statement speaks of, such as a part of it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from highway_verify.coq.subterms import in_order, named_function
from highway_verify.kernel.terms import Term
from highway_verify.proofs.definitions.cycles import outside_line
from highway_verify.proofs.definitions.notions import MARKET
from highway_verify.proofs.definitions.tight_statements import CROWD, HARMONIC


@dataclass(frozen=True, eq=False)
class OtherMarket:
    """The instance in hand, with these `fields` changed."""

    fields: Mapping[Term, Term]
    name: str = "instance"
    gloss: str = "another instance, that the statements below are also about"

    @property
    def parameters(self) -> list[Term]:
        used = frozenset[Term]().union(*(value.variables for value in self.fields.values()))
        return in_order(used.difference(MARKET))

    def has(self, fields: Mapping[Term, Term]) -> bool:
        return all(self.fields.get(name, name) is value for name, value in fields.items())


def fields_in(call: Term, market: Collection[Term]) -> dict[Term, Term]:
    """What a call of a notion gives for the market's variables that it takes first."""
    return dict(zip(market, map(named_function, call.args), strict=False))


def named_markets() -> list[OtherMarket]:
    gloss = "the customers who avoid item n, as a line of the items that they want"
    return [
        OtherMarket(outside_line(True), "outside_line", gloss),
        OtherMarket(outside_line(False), "outside_line_revalued", f"{gloss}, with its own s and l"),
        OtherMarket(CROWD.market, "crowd", "N customers want item 1, and one more wants item 2"),
        OtherMarket(HARMONIC.market, "harmonic_line", "customer j of N wants item 2j + 2"),
    ]


def merged(calls: Collection[Mapping[Term, Term]]) -> list[OtherMarket]:
    """As few instances as will do for these calls, each of which names only some fields."""
    groups: list[dict[Term, Term]] = []
    for fields in calls:
        fitting = (g for g in groups if all(g.get(k, v) is v for k, v in fields.items()))
        if (group := next(fitting, None)) is None:
            groups.append(group := {})
        group |= fields
    return list(map(OtherMarket, groups))
