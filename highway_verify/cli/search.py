"""`highway-verify search`: look for an instance that breaks a bound."""

import json
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from highway_verify.cli.dropping import search_without
from highway_verify.cli.options import (
    ALGORITHM_NAMES,
    NoWholeCycle,
    Priced,
    Reading,
    TopologyName,
    chosen_algorithm,
    option,
    parse_items,
    parse_valuations,
)
from highway_verify.cli.output import Exit, JsonFlag, console, print_json
from highway_verify.model.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Callable

    from highway_verify.model import instance
    from highway_verify.model.pricing import PriceModel
    from highway_verify.search.outcome import Outcome
    from highway_verify.spaces.space import Space

# For each engine: items, customers and valuations by default, and the options that it takes.
_DEFAULTS = {"z3": (3, 4, "1..12"), "fuzz": (6, 8, "1..300"), "sweep": (3, 4, "1..12")}
_TAKES = {
    "z3": {"jobs", "time_limit"},
    "fuzz": {"enumerated", "cases", "max_count", "seed", "small_only", "time_limit"},
    "sweep": {"enumerated", "jobs", "scheduler", "checkpoint", "time_limit"},
}
_RESUME = "Run the same command again to resume."
_ADVICE = {
    "z3": "Try --engine sweep, which needs no solver and is no slower on a tight bound.",
    "sweep": "With --checkpoint FILE, a sweep can be resumed.",
}
# Hours of sweeping on a workstation.
_LONG_SWEEP = 10**10
_MAX_JOBS = 1024


def search(
    context: typer.Context,
    algorithm: Annotated[
        str,
        typer.Argument(
            metavar="ALGORITHM|ID", help=f"{ALGORITHM_NAMES} With --drop, the id of a claim."
        ),
    ],
    bound: Annotated[
        str | None,
        option("EXPR", "A bound on Opt/E over r, s, l, n, m, k, such as '4*(1 - ln(r))'."),
    ] = None,
    drop: Annotated[
        str | None,
        option("HYPOTHESIS", "Search a claim without one of the hypotheses in `explain`."),
    ] = None,
    engine: Annotated[
        str | None, option("z3|fuzz|sweep", "Default: sweep, or fuzz with its options.")
    ] = None,
    model: Annotated[
        str, option("NAME", "coupon (the default), positive, discount or bounded-discount.")
    ] = "coupon",
    discount_bound: Annotated[
        str | None, option("B", "For bounded-discount: no price may be below -B.")
    ] = None,
    items: Annotated[str | None, option("N|any", "The most items. Default: 3; fuzz 6.")] = None,
    customers: Annotated[
        int | None, option("M", "The most customers. Default: 4; fuzz 8 rows.")
    ] = None,
    valuations: Annotated[
        str | None, option("LIST", "Such as 1,2,5..8. Default: 1..12; fuzz 1..300.")
    ] = None,
    single_valuation: Annotated[
        bool, typer.Option("--single-valuation", help="Give all customers the same valuation.")
    ] = False,
    topology: TopologyName = None,
    reading: Reading = None,
    priced: Priced = None,
    no_whole_cycle: NoWholeCycle = False,
    cases: Annotated[int | None, option("N", "fuzz: how many instances. Default: 1000.")] = None,
    max_count: Annotated[
        int | None, option("N", "fuzz: the most customers in a row. Default: 1000000.")
    ] = None,
    small_only: Annotated[
        bool, typer.Option("--small-only", help="fuzz: go on to no large planted instances.")
    ] = False,
    seed: Annotated[int | None, option("N", "fuzz: the seed. Default: 0.")] = None,
    enumerated: Annotated[
        bool,
        typer.Option("--enumerate", help="fuzz, sweep: run the algorithm on every random choice."),
    ] = False,
    jobs: Annotated[int | None, option("N", "z3, sweep: cores to use. Default: all.")] = None,
    scheduler: Annotated[str | None, option("ADDRESS", "sweep: run on a Dask cluster.")] = None,
    checkpoint: Annotated[
        Path | None, option("FILE", "sweep: record progress here, and resume from it.")
    ] = None,
    time_limit: Annotated[
        float | None, option("S", "Stop, undecided, after S seconds. Default: z3 60, else none.")
    ] = None,
    save: Annotated[
        Path | None, option("FILE", "Write a counterexample for `check` and `solve`.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Look for an instance that breaks a bound, or shows that a hypothesis is needed."""
    if drop is not None or (
        algorithm.startswith(("thm-", "claim-", "rem-")) and ":" not in algorithm
    ):
        raise typer.Exit(search_without(context, algorithm, drop, save, as_json))

    from highway_verify.bounds.bound import parse_bound
    from highway_verify.cli.any_size import notes_on_larger_instances, search_at_any_size
    from highway_verify.files.atomic import write_atomically
    from highway_verify.files.counterexample import write_counterexample
    from highway_verify.report.progress import showing_progress
    from highway_verify.report.search.text import print_outcome
    from highway_verify.spaces.space import Space

    chosen = context.with_resource(chosen_algorithm(algorithm, reading, topology))
    if bound is None:
        raise InputError("search needs a bound, such as --bound '4*(1 - ln(r))'")
    parsed = parse_bound(bound)
    price_model = _price_model(model, discount_bound)
    settings = {
        "cases": cases,
        "max_count": max_count,
        "seed": seed,
        "small_only": small_only or None,
        "enumerated": enumerated or None,
        "jobs": jobs,
        "scheduler": scheduler,
        "checkpoint": checkpoint,
        "time_limit": time_limit,
    }
    given = {name: value for name, value in settings.items() if value is not None}
    if time_limit is not None and not 0 < time_limit < inf:
        raise InputError(f"--time-limit must be a positive number, not {time_limit}")
    fixed = None if items is None else parse_items(items)
    if any_size := items == "any":
        _require_fit_for_any_size(price_model, given | {"engine": engine, "customers": customers})
    engine = _engine_name(engine, given)
    most_items, most_customers, usual_valuations = _DEFAULTS[engine]
    space = Space(
        chosen.topology,
        most_items if fixed is None else fixed,
        most_customers if customers is None else customers,
        sorted(parse_valuations(usual_valuations if valuations is None else valuations)),
        single_valuation or chosen.single_valuation,
        cast("instance.Priced | None", priced),
        not no_whole_cycle,
    )
    if any_size:
        raise typer.Exit(search_at_any_size(chosen, parsed, space, time_limit, save, as_json))
    if save and checkpoint and save.resolve() == checkpoint.resolve():
        raise InputError("--save and --checkpoint name the same file")
    given.pop("small_only", None)
    run, start = _engine(engine, given, space), monotonic()

    with showing_progress(console(stderr=True), engine) as progress:
        outcome = run(chosen, parsed, space, price_model, progress=progress)
    if engine == "fuzz" and outcome.verdict == "tested" and not small_only:
        from highway_verify.gate.for_search import with_large_instances

        sizes = {"items": fixed, "customers": customers, "max_count": max_count}
        outcome = with_large_instances(
            outcome,
            chosen,
            parsed.text,
            space,
            price_model,
            **sizes,
            valuations=None if valuations is None else space.valuations,
            seed=seed or 0,
            budget=time_limit and min(60, max(0.01, start + time_limit - monotonic())),
        )
    if outcome.verdict in ("bounded", "tested") and price_model.name == "coupon":
        larger = notes_on_larger_instances(chosen, parsed, space)
        outcome = replace(outcome, notes=outcome.notes + larger)
    if as_json:
        asked = {"algorithm": chosen.name, "reading": chosen.reading, "bound": parsed.text}
        print_json({**asked, "model": model, "engine": engine, **outcome.to_json()})
    else:
        print_outcome(outcome, chosen, parsed.text, price_model, console())
    if save and outcome.sampled:
        write_atomically(save, json.dumps(outcome.sampled, indent=2) + "\n")
    if save and outcome.counterexample:
        write_counterexample(save, outcome.counterexample)
        console(stderr=True).print(f"Saved to {save}", soft_wrap=True)
    if engine != "fuzz" and outcome.verdict == "unknown" and outcome.instances < space.size:
        console(stderr=True).print(_RESUME if checkpoint else _ADVICE[engine])
    raise typer.Exit(Exit.of_search(outcome.verdict))


def _price_model(name: str, discount_bound: str | None) -> "PriceModel":
    from highway_verify.files.numbers import read_number
    from highway_verify.files.wording import at
    from highway_verify.model.pricing import PriceModel

    with at("--discount-bound"):
        bound = None if discount_bound is None else read_number(discount_bound)
    return PriceModel(name, bound)


def _require_fit_for_any_size(model: "PriceModel", settings: dict[str, Any]) -> None:
    if model.name != "coupon":
        raise InputError(f"--items any is for the coupon model, not the {model.name} model")
    for setting, value in settings.items():
        if value is not None and setting != "time_limit":
            raise InputError(f"{_flag(setting)} goes with a number of items, not with --items any")


def _flag(setting: str) -> str:
    return "--enumerate" if setting == "enumerated" else f"--{setting.replace('_', '-')}"


def _engine_name(name: str | None, given: dict[str, Any]) -> str:
    """An option that would have no effect is an error."""
    if name is None:
        name = "sweep" if _TAKES["sweep"].issuperset(given) else "fuzz"
    if name not in _TAKES:
        raise InputError(f"engine {name!r} is not one of {', '.join(_TAKES)}")
    for setting in given:
        if setting not in _TAKES[name]:
            takers = " or ".join(each for each in _TAKES if setting in _TAKES[each])
            raise InputError(f"{_flag(setting)} goes with --engine {takers}, not {name}")
    return name


def _engine(name: str, given: dict[str, Any], space: "Space") -> "Callable[..., Outcome]":
    """The engine with its settings. A space to be covered in full is announced first."""
    from highway_verify.spaces.space import counted, require_whole
    from highway_verify.workers import all_cores

    if name == "fuzz":
        from highway_verify.search.fuzz.engine import fuzz

        return partial(fuzz, **given)

    from highway_verify.search.sweep.engine import sweep
    from highway_verify.search.z3.engine import z3_search

    given = {"jobs": all_cores(), **given}
    require_whole("--jobs", given["jobs"], _MAX_JOBS)
    size = f"The space has {counted(space.size, 'instance')}"
    if name == "sweep" and space.size > _LONG_SWEEP:
        if given.keys().isdisjoint({"checkpoint", "time_limit", "scheduler"}):
            raise InputError(
                f"{size.lower()}, too many to sweep in one sitting. Narrow it with --items, "
                "--customers or --valuations, or go ahead with --checkpoint FILE or --time-limit S"
            )
        size += ", which may be too many to finish"
    console(stderr=True).print(f"{size}.")
    return partial(sweep if name == "sweep" else z3_search, **given)
