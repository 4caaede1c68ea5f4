"""`highway-verify solve`: price an instance at the optimum, or by one of the algorithms."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from highway_verify.cli.options import ALGORITHM_NAMES, Reading, chosen_algorithm, option
from highway_verify.cli.output import Exit, JsonFlag, console, print_json
from highway_verify.model.errors import InputError

if TYPE_CHECKING:
    from highway_verify.algorithms.catalogue import Algorithm
    from highway_verify.model.instance import Instance
    from highway_verify.model.numbers import Number
    from highway_verify.model.pricing import PriceModel
    from highway_verify.optimum.solution import Solution
    from highway_verify.report.solve.priced import Answer

# Beside an algorithm's prices the optimum is a comparison, and worth only so much time.
_COMPARISON_SECONDS = 5.0
_COMPARISON_ITEMS = 100
_COMPARISON_ROWS = 1_000
_QUICK_ROWS = 50


def solve(
    context: typer.Context,
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="JSON, CSV or TSV; - reads standard input.")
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
    topology: Annotated[
        str | None, option("T", "line or cycle, for a table. Default: line.")
    ] = None,
    items: Annotated[
        int | None, option("N", "The items of a table. Default: the greatest that it names.")
    ] = None,
    counts: Annotated[
        Path | None, option("FILE", "A matrix of customer counts, to go with one of valuations.")
    ] = None,
    decimal: Annotated[
        str | None, option("point|comma", "The decimal mark, if a table leaves it in doubt.")
    ] = None,
    encoding: Annotated[
        str | None, option("NAME", "The text encoding, such as cp1251. Default: detected.")
    ] = None,
    certificate: Annotated[
        Path | None, option("FILE", "Write a proof of optimality for `check`.")
    ] = None,
    plot: Annotated[
        Path | None, option("FILE", "Draw the prices and who pays, as .png, .svg or .pdf.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Price an instance, at the optimum or by one of the algorithms."""
    from highway_verify.expectation.run import run_algorithm
    from highway_verify.files.reading import read_instance_file
    from highway_verify.optimum.certificates.writing import certify
    from highway_verify.optimum.solve import optimum
    from highway_verify.report.solve.priced import Answer

    flat_valuation = _number("--valuation", valuation)
    if time_limit is not None and not 0 <= time_limit < float("inf"):
        raise InputError(f"--time-limit must be a number of seconds, not {time_limit}")
    _check_outputs([file, counts], certificate, plot)

    source = read_instance_file(
        file, topology, items=items, counts=counts, decimal=decimal, encoding=encoding
    )
    for note in source.notes:
        print(f"note: {note}", file=sys.stderr)
    instance = source.instance
    price_model = _price_model(model, discount_bound, source.model)

    given = {
        "--reading": reading,
        "--cut": cut,
        "--valuation": valuation,
        "--certificate": certificate,
    }
    chosen = _algorithm(context, algorithm, instance, given)
    if chosen is None and len(instance.customers) > _QUICK_ROWS and sys.stderr.isatty():
        print("Seeking the optimum. Ctrl-C gives the best prices so far.", file=sys.stderr)
    proof = None
    if chosen is not None:
        run = run_algorithm(chosen, instance, price_model, seed, cut or "exact", flat_valuation)
        answer = Answer(instance, price_model, run, _comparison(instance, price_model, time_limit))
    elif certificate is not None:
        best, proof = certify(instance, price_model, time_limit)
        answer = Answer(instance, price_model, best, best)
    else:
        best = optimum(instance, price_model, time_limit)
        answer = Answer(instance, price_model, best, best)

    _present(answer, as_json, plot)
    if certificate is not None:
        _save_certificate(certificate, proof, answer)


def _present(answer: "Answer", as_json: bool, plot: Path | None) -> None:
    from highway_verify.model.numbers import show
    from highway_verify.report.solve.priced import answer_to_json
    from highway_verify.report.solve.text import print_answer

    if as_json:
        print_json(answer_to_json(answer))
    else:
        print_answer(answer, console())
    if plot is not None:
        from highway_verify.report.pictures.instance import write_plot

        title = f"{answer.name}, {answer.model.name} model: profit {show(answer.priced.profit)}"
        write_plot(plot, answer.instance, answer.priced.prices, answer.model, title)


def _save_certificate(path: Path, proof: dict[str, Any] | None, answer: "Answer") -> None:
    from highway_verify.files.atomic import write_atomically

    if proof is None:
        unattained = answer.best is not None and answer.best.attained is False
        reason = "no prices are optimal" if unattained else "the search stopped early"
        print(f"{path} was not written, since {reason}.", file=sys.stderr)
        raise typer.Exit(Exit.UNDECIDED)
    write_atomically(path, json.dumps(proof, indent=1) + "\n")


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
            raise InputError(f"{flag} goes with --algorithm {takers}, not {name}")
    if name in ALGORITHMS:
        return context.with_resource(chosen_algorithm(name, given["--reading"]))
    return known[name]


def _check_outputs(
    inputs: list[str | Path | None], certificate: Path | None, plot: Path | None
) -> None:
    """Refuse before the work is done."""
    from highway_verify.files.destination import require_writable

    for output, other in ((certificate, plot), (plot, certificate)):
        if output:
            require_writable(output, [*inputs, other])
    if plot is not None:
        from highway_verify.report.pictures.instance import plot_format

        plot_format(plot)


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
