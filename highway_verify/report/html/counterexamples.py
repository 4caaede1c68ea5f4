"""A claim's counterexamples, each drawn once however many searches found it."""

from dataclasses import dataclass

from markupsafe import Markup

from highway_verify.audit.evidence import Evidence, Witness
from highway_verify.audit.results import Result
from highway_verify.files.counterexample import Counterexample
from highway_verify.model.numbers import show
from highway_verify.model.pricing import COUPON
from highway_verify.optimum.solve import exact_optimum
from highway_verify.report.audit.arithmetic import arithmetic
from highway_verify.report.html.inline_svg import inline_svg
from highway_verify.report.pictures.instance import instance_svg
from highway_verify.spaces.space import counted


@dataclass(frozen=True)
class Exhibit:
    picture: Markup
    caption: str
    arithmetic: list[str]
    readings: list[str]
    first_found: str


def exhibits(result: Result) -> list[Exhibit]:
    alike: dict[object, list[Evidence]] = {}
    for evidence in result.evidence:
        if found := evidence.counterexample:
            alike.setdefault((found.instance, *arithmetic(found)), []).append(evidence)
    return [
        _exhibit(finders, f"_{result.claim.id}_{number}_")
        for number, finders in enumerate(alike.values())
    ]


def _exhibit(finders: list[Evidence], prefix: str) -> Exhibit:
    every = [evidence.counterexample for evidence in finders if evidence.counterexample]
    found, instance = every[0], every[0].instance
    if isinstance(found, Witness):
        prices, model, kind = tuple(exact_optimum(instance).prices), COUPON, "optimal"
    else:
        prices, model, kind = tuple(found.better_prices), found.model, "the better"
    shape = f"A {instance.topology} of {counted(instance.items, 'item')}"
    if instance.topology == "tree":
        shape += f" ({instance.priced} priced)"
    customers = "; ".join(
        f"{counted(c.count, 'customer')} from {c.first} to {c.last}, valuation {show(c.valuation)}"
        for c in instance.customers
    )
    description = f"{shape}, at the prices {', '.join(map(show, prices))}."
    readings = [c.reading for c in every if isinstance(c, Counterexample) and c.reading]
    return Exhibit(
        inline_svg(instance_svg(instance, prices, model), prefix, description),
        f"{shape}: {customers}. The bold numbers are {kind} prices.",
        arithmetic(found),
        list(dict.fromkeys(readings)),
        finders[0].summary,
    )
