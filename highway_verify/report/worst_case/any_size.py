"""A worst case over all sizes, and an instance of any size that breaks a bound."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import Any

from rich import box
from rich.console import Console, Group, RenderableType
from rich.table import Table
from rich.text import Text

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.bounds.bound import parse_bound
from highway_verify.proofs.guarantees import guarantee
from highway_verify.report.counterexample import show_ratio
from highway_verify.spaces.space import counted, describe_valuations
from highway_verify.steps.sums import best_top_for
from highway_verify.worst_case.any_size.certificate import Certificate
from highway_verify.worst_case.any_size.kinds import Kind
from highway_verify.worst_case.any_size.program import Mix
from highway_verify.worst_case.any_size.refutation import Refutation
from highway_verify.worst_case.any_size.supremum import settled_by_one_customer
from highway_verify.worst_case.any_size.witness import Witness

_MOST_ROWS = 10


def certificate_to_json(certificate: Certificate, algorithm: Algorithm) -> dict[str, Any]:
    head = {"coverage": _coverage(certificate), "guarantee": _guarantee(certificate, algorithm)}
    return certificate.to_json() | head


def print_certificate(certificate: Certificate, algorithm: Algorithm, console: Console) -> None:
    low, high, name = certificate.low, certificate.high, certificate.subject.name
    value = show_ratio(low)
    if low != high:
        value = f"at least {value}" + (f", and at most {show_ratio(high)}" if high < inf else "")
    console.print(f"The worst case of {name} is {value}.", style="bold")
    relation = "is the exact" if low == high else "bounds the"
    console.print(
        f"That {relation} supremum of Opt/E in the coupon model over {_coverage(certificate)}."
    )
    if low != high:
        doubt = "is only an upper bound" if high < inf else "gives no upper bound"
        console.print(f"The linear program {doubt} here: {_why_apart(certificate)}.")
    if (stated := _guarantee(certificate, algorithm)) and isinstance(low, Fraction):
        s, l = certificate.valuations[0], certificate.valuations[-1]
        allowed = parse_bound(stated).enclosure(s, l, 1).low
        console.print(
            f"The guarantee {stated} ({algorithm.claim}) allows {float(allowed):.6g} here, so the "
            f"worst case reaches {'' if low == high else 'at least '}{float(low / allowed):.1%} "
            "of it."
        )

    witness, below = certificate.witness, certificate.below
    worst = "the worst instances" if low == high else "the worst instances known"
    if settled_by_one_customer(below):
        ((kind, w),) = below.mix
        fate = ", who never pay" if low == inf else ""
        console.print(f"\nIn {worst}, nearly all people want {kind.words} at {w}{fate}.")
    elif not witness.scattered:
        console.print(f"\nIn {worst}, very many bundles have ends of their own, in these shares:")
        console.print(_shares(below.mix))
    console.print()
    if witness.scattered or witness.bundles <= _MOST_ROWS:
        console.print(_groups(witness))
    console.print(
        f"A sample with {counted(witness.bundles, 'bundle')} has the ratio "
        f"{'' if witness.exact else 'at least '}{rounded_down(witness.ratio)}. "
        "--json and --save give it in full, with the certificate."
    )


def _guarantee(certificate: Certificate, algorithm: Algorithm) -> str | None:
    return guarantee(algorithm, best_top_for(certificate.valuations[0], certificate.valuations[-1]))


def _why_apart(certificate: Certificate) -> str:
    if certificate.witness.scattered:
        return "derandomize keeps the best of many draws, which can beat their mean"
    if not certificate.subject.menu(certificate.valuations[0]).is_whole:
        return "the plan rescales a choice that it made at another scale"
    if certificate.subject.plan.topology == "cycle":
        return "its worst mix needs many bundles at the seam, which cannot be kept apart"
    return "its exact solution was not reached within the limit on pivots"


def render_refutation(refutation: Refutation) -> RenderableType:
    """The instance by its groups, and the arithmetic that breaks the bound."""
    witness, bound = refutation.witness, refutation.bound
    low, high = bound.enclosure(refutation.s, refutation.l, 1)
    allowed = show_ratio(low) if low == high else rounded_down(low)
    if allowed != bound.text:
        allowed = f"{bound.text}, which is {allowed} at s = {refutation.s}, l = {refutation.l}"
    at_most, at_least = ("", "") if witness.exact else ("at most ", "at least ")
    facts = Table.grid(padding=(0, 2))
    facts.add_column(no_wrap=True)
    facts.add_column(overflow="fold")
    rows = {
        "Expected profit": at_most + show_ratio(witness.expected),
        "Better prices": "each bundle at its customers' valuation",
        "Their profit": str(witness.optimum),
        "Ratio": at_least + rounded_down(witness.ratio),
        "Bound": allowed,
    }
    if not witness.scattered and witness.ratio < refutation.limit:
        rows["In the limit of size"] = rounded_down(refutation.limit)
    for label, value in rows.items():
        facts.add_row(Text(label), Text(value))
    return Group(_groups(witness), Text(), facts)


def _coverage(certificate: Certificate) -> str:
    s, l = certificate.valuations[0], certificate.valuations[-1]
    both = f", where {s} and {l} both occur" if s < l else ""
    valuations = describe_valuations(certificate.valuations)
    return f"{certificate.subject.describe()}, with valuations among {valuations}{both}"


def _shares(mix: Mix) -> Table:
    people = sum(mix.values())
    worth = sum(w * n for (_, w), n in mix.items())
    by_kind: dict[Kind, list[int]] = defaultdict(list)
    for kind, w in sorted(mix, key=lambda key: key[1]):
        by_kind[kind].append(w)
    rows = []
    for kind, valuations in by_kind.items():
        for band in _bands(valuations):
            label = str(band[0]) if len(band) == 1 else f"{len(band)} from {band[0]} to {band[-1]}"
            shares = (
                sum(mix[kind, w] for w in band) / people,
                sum(mix[kind, w] * w for w in band) / worth,
            )
            rows.append([kind.name, label, *(f"{100 * float(share):.3g}%" for share in shares)])
    return _table(("bundle", "valuation", "share of people", "share of Opt"), rows)


def _bands(valuations: Sequence[int]) -> list[Sequence[int]]:
    """Each by itself if they are few, and otherwise in bands that grow by a constant factor."""
    count = len(valuations)
    cuts = sorted({0, *(round(count ** (k / (_MOST_ROWS - 1))) for k in range(_MOST_ROWS))})
    cuts = list(range(count + 1)) if count <= _MOST_ROWS else cuts
    return [valuations[start:end] for start, end in pairwise(cuts)]


def _groups(witness: Witness) -> RenderableType:
    network, groups = witness.network, witness.groups
    priced = f" with its {network.priced} priced" if network.priced else ""
    apart = ", no two with an end in common" if witness.bundles > 1 else ""
    heading = f"A {network.topology}{priced}, with {counted(witness.bundles, 'bundle')}{apart}:"
    rows = [[g.kind.name, str(g.valuation), f"{g.count:,}", f"{g.bundles:,}"] for g in groups]
    if len(rows) > _MOST_ROWS:
        half = _MOST_ROWS // 2
        rows[half:-half] = [[f"({len(rows) - 2 * half:,} more)", "...", "...", "..."]]
    parts: list[RenderableType] = [
        Text(heading),
        _table(("bundle", "valuation", "people on each", "bundles"), rows),
    ]
    if not witness.listed:
        parts.append(Text("It is too large to list, so its file holds these groups in its place."))
    return Group(*parts)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for place, heading in enumerate(headings):
        table.add_column(heading, justify="right" if place else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table


def rounded_down(ratio: Fraction | float) -> str:
    """A short fraction as it is, and any other rounded down, so that "at least" stays true."""
    if isinstance(ratio, float) or ratio.denominator < 1000:
        return show_ratio(ratio)
    return f"{Context(8, ROUND_FLOOR).divide(ratio.numerator, ratio.denominator):f}"
