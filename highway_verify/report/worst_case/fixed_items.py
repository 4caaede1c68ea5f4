"""A worst case beside the bound that is proved for it, as text and as JSON."""

from fractions import Fraction
from typing import Any

from rich.console import Console

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.bounds.bound import parse_bound
from highway_verify.model.numbers import show
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import payments
from highway_verify.proofs.guarantees import guarantee
from highway_verify.report.counterexample import render_instance, show_ratio
from highway_verify.report.search.text import titled
from highway_verify.search.outcome import ratio_to_json
from highway_verify.steps.sums import best_top_for
from highway_verify.worst_case.fixed_items import WorstCase


def worst_case_to_json(worst: WorstCase, algorithm: Algorithm) -> dict[str, Any]:
    witness = worst.witness
    return {
        "algorithm": algorithm.name,
        "reading": algorithm.reading,
        **ratio_to_json("ratio", worst.ratio),
        "coverage": worst.coverage,
        "attained": worst.attained,
        "instance": instance_to_json(witness.instance),
        "better_prices": [show(price) for price in witness.prices],
        "optimum": str(witness.optimum),
        "expected_profit": str(witness.expected),
        "guarantee": _guarantee(worst, algorithm),
        "built_in_cut_ratio": worst.built_in_cut_ratio and str(worst.built_in_cut_ratio),
        "cut": worst.cut and list(worst.cut),
    }


def _guarantee(worst: WorstCase, algorithm: Algorithm) -> str | None:
    return guarantee(algorithm, best_top_for(*worst.witness.instance.valuation_range))


def print_worst_case(worst: WorstCase, algorithm: Algorithm, console: Console) -> None:
    witness, instance = worst.witness, worst.witness.instance
    console.print(
        f"The worst case of {titled(algorithm)} is {show_ratio(worst.ratio)}.", style="bold"
    )
    console.print(f"That is the exact supremum of Opt/E in the coupon model over {worst.coverage}.")
    if worst.built_in_cut_ratio is not None:
        console.print(
            "It allows every maximum cut. With the built-in choice of cut it is "
            f"{show_ratio(worst.built_in_cut_ratio)}."
        )
    if (stated := _guarantee(worst, algorithm)) and isinstance(worst.ratio, Fraction):
        bound = parse_bound(stated)
        allowed = bound.enclosure(*instance.valuation_range, instance.items).low
        console.print(
            f"The guarantee {bound.text} ({algorithm.claim}) allows {float(allowed):.6g} here, "
            f"so the worst case reaches {float(worst.ratio / allowed):.1%} of it."
        )

    reach = "attains it" if worst.attained else f"approaches it, with {show_ratio(witness.ratio)}"
    console.print(f"\nThis instance {reach}.")
    paid = payments(instance, witness.prices)
    console.print(render_instance(instance, {"pays best prices": paid}))
    console.print(
        f"\nThe prices {', '.join(map(show, witness.prices))} earn {show(witness.optimum)}, "
        f"and the algorithm expects {show_ratio(witness.expected)}."
    )
    if worst.cut:
        sides = " ".join("LR"[side] for side in worst.cut)
        of = " of G_out" * (instance.topology == "cycle")
        console.print(f"It takes the maximum cut that puts u_0, u_1, ...{of} in {sides}.")
