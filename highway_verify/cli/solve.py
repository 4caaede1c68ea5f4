"""`highway-verify solve`: price an instance at the optimum, or by one of the algorithms."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from highway_verify.cli import table_flags as flags
from highway_verify.cli.options import ALGORITHM_NAMES, Reading, chosen_algorithm, option
from highway_verify.cli.output import JsonFlag
from highway_verify.cli.solve_output import check_outputs, present, save_certificate
from highway_verify.model.errors import InputError

if TYPE_CHECKING:
    from highway_verify.algorithms.catalogue import Algorithm
    from highway_verify.model.instance import Instance
    from highway_verify.model.numbers import Number
    from highway_verify.model.pricing import PriceModel
    from highway_verify.optimum.solution import Solution

# Beside an algorithm's prices the optimum is a comparison, and worth only so much time.
_COMPARISON_SECONDS = 5.0
_COMPARISON_ITEMS = 100
_COMPARISON_ROWS = 1_000
_QUICK_ROWS = 50


def solve(
    context: typer.Context,
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="JSON, CSV, TSV or .xlsx; - reads standard input.")
    ],
    algorithm: Annotated[
        str, option("NAME", f"optimum (the default), {ALGORITHM_NAMES}")
    ] = "optimum",
    model: Annotated[
        str | None, option("NAME", "coupon (the default), positive, discount or bounded-discount.")
    ] = None,
    discount_bound: Annotated[
        str | None, option("B", "For bounded-discount. Default: each item's cost.")
    ] = None,
    seed: Annotated[int, option("N", "The seed of a randomised algorithm. Default: 0.")] = 0,
    time_limit: Annotated[
        float | None, option("S", "Stop seeking the optimum after S seconds, and give the gap.")
    ] = None,
    reading: Reading = None,
    cut: Annotated[
        str | None, option("exact|sdp", "The cut of a single-val algorithm. Default: exact.")
    ] = None,
    valuation: Annotated[
        str | None,
        option("W", "For a single-val algorithm: treat all who would pay W as valuing W."),
    ] = None,
    certificate: Annotated[
        Path | None,
        option("FILE", "Write a proof for `check`: of the optimum, or of the SDP's cut."),
    ] = None,
    plot: Annotated[
        Path | None, option("FILE", "Draw the prices and who pays, as .png, .svg or .pdf.")
    ] = None,
    as_json: JsonFlag = False,
    topology: flags.Topology = None,
    items: flags.Items = None,
    ends: flags.Ends = None,
    stops: flags.Stops = None,
    columns: flags.Columns = None,
    counts: flags.Counts = None,
    round_counts: flags.RoundCounts = False,
    leave_out: flags.LeaveOut = None,
    way: flags.Way = None,
    sheet: flags.Sheet = None,
    counts_sheet: flags.CountsSheet = None,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
) -> None:
    """Price an instance, at the optimum or by one of the algorithms."""
    from highway_verify.expectation.run import Run, run_algorithm
    from highway_verify.files.cut_certificate import cut_certificate
    from highway_verify.files.reading import read_instance_file
    from highway_verify.optimum.certificates.writing import certify
    from highway_verify.optimum.solve import optimum
    from highway_verify.report.solve.priced import Answer

    flat_valuation = _number("--valuation", valuation)
    if time_limit is not None and not 0 <= time_limit < float("inf"):
        raise InputError(f"--time-limit must be a number of seconds, not {time_limit}")
    check_outputs([file, counts, stops], certificate, plot)

    source = read_instance_file(
        file,
        topology,
        items=items,
        ends=ends,
        stops=stops,
        columns=columns,
        counts=counts,
        round_counts=round_counts,
        leave_out=leave_out or (),
        way=way,
        sheet=sheet,
        counts_sheet=counts_sheet,
        decimal=decimal,
        encoding=encoding,
    )
    for note in source.notes:
        print(f"note: {note}", file=sys.stderr)
    instance = source.instance
    price_model = _price_model(model, discount_bound, source.model)

    given = {
        "--reading": reading,
        "--cut": cut,
        "--valuation": valuation,
        "--certificate": None if cut == "sdp" else certificate,
    }
    chosen = _algorithm(context, algorithm, instance, given)
    if chosen is None and len(instance.customers) > _QUICK_ROWS and sys.stderr.isatty():
        print("Seeking the optimum. Ctrl-C gives the best prices so far.", file=sys.stderr)
    proof = None
    best: Solution | None
    priced: Run | Solution
    if chosen is not None:
        priced = run_algorithm(chosen, instance, price_model, seed, cut or "exact", flat_valuation)
        best = _comparison(instance, price_model, time_limit)
        if certificate is not None and priced.sdp:
            proof = cut_certificate(instance, flat_valuation, priced.sdp)
    elif certificate is not None:
        priced, proof = certify(instance, price_model, time_limit)
        best = priced
    else:
        priced = best = optimum(instance, price_model, time_limit)

    answer = Answer(instance, price_model, priced, best, source.places)
    present(answer, as_json, plot)
    if certificate is not None:
        save_certificate(certificate, proof, answer)


def _algorithm(
    context: typer.Context, name: str, instance: "Instance", given: dict[str, Any]
) -> "Algorithm | None":
    """None for the optimum. An option that would have no effect is an error."""
    from highway_verify.algorithms.catalogue import ALGORITHMS
    from highway_verify.expectation.plan_facts import plan_if_any, takes
    from highway_verify.steps.plan import CutSums

    def suits(flag: str, one: "Algorithm | None") -> bool:
        if one is None or flag == "--certificate":
            return one is None and flag == "--certificate"
        if flag == "--cut":
            return bool((plan := plan_if_any(one)) and takes(plan.prices, CutSums))
        return bool(one.readings) if flag == "--reading" else one.single_valuation

    known = {"optimum": None, **ALGORITHMS}
    if ":" in name or name.endswith(".py"):
        size = instance.items + len(instance.customers)
        known[name] = context.with_resource(chosen_algorithm(name, None, instance.topology, size))
    if name not in known:
        raise InputError(f"algorithm {name!r} is not one of {', '.join(known)} or FILE.py:FUNCTION")
    for flag, value in given.items():
        if value is not None and not suits(flag, known[name]):
            takers = " or ".join(each for each in known if suits(flag, known[each]))
            takers += " or with --cut sdp" * (flag == "--certificate")
            raise InputError(f"{flag} goes with --algorithm {takers}, not {name}")
    if name in ALGORITHMS:
        return context.with_resource(chosen_algorithm(name, given["--reading"]))
    return known[name]


def _number(flag: str, text: str | None) -> "Number | None":
    from highway_verify.files.numbers import read_number
    from highway_verify.files.wording import at

    with at(flag):
        return None if text is None else read_number(text)


def _price_model(
    name: str | None, discount_bound: str | None, of_file: "PriceModel | None"
) -> "PriceModel":
    """The options decide; without them, the model that a file of evidence was made under."""
    from highway_verify.model.pricing import COUPON, PriceModel

    default = of_file or COUPON
    if discount_bound is None and name in (None, default.name):
        return default
    bound = _number("--discount-bound", discount_bound)
    return PriceModel(default.name if name is None else name, bound)


def _comparison(
    instance: "Instance", model: "PriceModel", time_limit: float | None
) -> "Solution | None":
    from highway_verify.optimum.solve import optimum

    if time_limit is not None:
        return optimum(instance, model, time_limit)
    affordable = instance.items <= _COMPARISON_ITEMS and len(instance.customers) <= _COMPARISON_ROWS
    return optimum(instance, model, _COMPARISON_SECONDS) if affordable else None
