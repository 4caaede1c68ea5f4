"""The certificate of a directed cut, as `check` reads it. docs/file-formats.md gives the format."""

from typing import TYPE_CHECKING, Any

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.plain_data import instance_to_json

if TYPE_CHECKING:
    from highway_verify.steps.certified_cut.cut import CutReport


def cut_certificate(
    instance: Instance, valuation: Number | None, cut: "CutReport"
) -> dict[str, Any]:
    """Given a `valuation`, the graph is that of the customers who would pay it."""
    arcs = zip(cut.weights.items(), cut.proof.multipliers, strict=True)
    return {
        "format": 1,
        "kind": "cut-certificate",
        "instance": instance_to_json(instance),
        "valuation": None if valuation is None else show(valuation),
        "left": list(cut.left),
        "size": cut.size,
        "bound": cut.bound,
        "certified": cut.certified,
        "scale": cut.proof.scale,
        "arcs": [[*ends, weight, *multipliers] for (ends, weight), multipliers in arcs],
        "factor": cut.proof.factor,
    }
