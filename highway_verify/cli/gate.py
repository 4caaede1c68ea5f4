"""`highway-verify gate`."""

import signal
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated, Any

import typer

from highway_verify.cli.options import option, parse_valuations
from highway_verify.cli.output import Exit, JsonFlag, console, print_json, print_text
from highway_verify.model.errors import InputError

if TYPE_CHECKING:
    from highway_verify.gate.result import GateResult
    from highway_verify.gate.settings import Gate

_EXIT = {"pass": Exit.OK, "fail": Exit.VIOLATION, "undecided": Exit.UNDECIDED}
_QUIET_SECONDS = 5


def gate(
    function: Annotated[
        str | None,
        typer.Argument(
            metavar="FILE.py:FUNCTION",
            help="A plain f(instance, rng); module:function works too. Without it, run the gates "
            "under [tool.highway-verify] in pyproject.toml.",
        ),
    ] = None,
    topology: Annotated[str | None, option("T", "line, cycle or tree.")] = None,
    bound: Annotated[
        str | None, option("EXPR", "The claimed bound on Opt/E, such as '4*(1 - ln(r))'.")
    ] = None,
    baseline: Annotated[
        str | None, option("FILE.py:FUNCTION", "Also fail where this version earns more.")
    ] = None,
    allow_regression: Annotated[
        bool, typer.Option("--allow-regression", help="Show where the baseline wins, but pass.")
    ] = False,
    model: Annotated[
        str | None, option("NAME", "coupon (default), positive, discount or bounded-discount.")
    ] = None,
    discount_bound: Annotated[
        str | None, option("B", "The greatest discount under bounded-discount.")
    ] = None,
    single_valuation: Annotated[
        bool, typer.Option("--single-valuation", help="All customers have one valuation.")
    ] = False,
    priced: Annotated[
        str | None, option("WHAT", "Only trees with edges, or with vertices, priced.")
    ] = None,
    items: Annotated[int | None, option("N", "The most items (default 1,100).")] = None,
    customers: Annotated[int | None, option("N", "The most customer rows (default 1,100).")] = None,
    valuations: Annotated[
        str | None, option("LIST", "Such as 1,2,5..8 (default: up to 10^10).")
    ] = None,
    max_count: Annotated[int | None, option("N", "The most people a row (default 10^10).")] = None,
    small_only: Annotated[
        bool,
        typer.Option(
            "--small-only",
            help="No planted instances. The defaults are then 8 items, 8 rows, valuations to "
            "1,000 and counts to 10,000.",
        ),
    ] = False,
    prove: Annotated[
        bool,
        typer.Option("--prove", help="Prove the bound for every size, if it is made of steps."),
    ] = False,
    export: Annotated[Path | None, option("DIR", "With --prove: write the proof here.")] = None,
    budget: Annotated[
        float | None, option("SECONDS", "Spread this much time over all the stages of a gate.")
    ] = None,
    cases: Annotated[int | None, option("N", "The most instances to fuzz (default 400).")] = None,
    seed: Annotated[int | None, option("N", "Seeds fuzzing and sampling (default 0).")] = None,
    time_limit: Annotated[
        float | None, option("S", "Seconds after which one call is a hang (default 10).")
    ] = None,
    false_alarm_rate: Annotated[
        float | None,
        option("P", "The chance that sampling may fail correct code (default 1e-6)."),
    ] = None,
    tolerance: Annotated[
        float | None,
        option("SHARE", "The shortfall that a sampled case may pass with (default 0.1)."),
    ] = None,
    failures: Annotated[
        Path | None,
        option("DIR", "Where failures are kept and replayed (default highway-verify-failures)."),
    ] = None,
    replay: Annotated[
        Path | None, option("FILE", "Check this instance alone, and show what the code prints.")
    ] = None,
    junit: Annotated[Path | None, option("FILE", "Also write JUnit XML.")] = None,
    json: JsonFlag = False,
) -> None:
    """Hold your own algorithm to a bound.

    This runs the code it is given. Without --prove, a pass is evidence, not proof.
    """
    given = {key: value for key, value in locals().items() if value is not None}
    gates = _gates(
        {k: v for k, v in given.items() if v is not False and k not in ("junit", "json")}
    )

    from highway_verify.gate.result import GateResult, gravest
    from highway_verify.report.gate.as_json import gate_to_json, gates_to_json
    from highway_verify.report.gate.text import gate_text, headline
    from highway_verify.report.junit import JUnitCase, write_junit

    # A CI server cancels a job with this signal.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    results: list[GateResult] = []
    reports = []
    for each in gates:
        start = monotonic()
        stopped = any(earlier.interrupted for earlier in results)
        result = GateResult(each, interrupted=True) if stopped else _run(each)
        text = gate_text(result)
        if not json:
            console().print("\n" * bool(results) + text, soft_wrap=True)
        results.append(result)
        seconds = monotonic() - start
        reports.append(JUnitCase(each.title, result.status, headline(result), text, seconds))
    if json:
        print_json(gate_to_json(results[0]) if function else gates_to_json(results))
    elif len(results) > 1:
        print_text(f"\n{sum(r.status == 'pass' for r in results)} of {len(results)} gates passed.")
    if junit:
        write_junit(junit, "highway-verify.gate", reports)
    raise typer.Exit(_EXIT[gravest(results).status])


def _gates(options: dict[str, Any]) -> list["Gate"]:
    from highway_verify.cli.gate_config import configured_gates
    from highway_verify.files.numbers import read_number
    from highway_verify.files.wording import at
    from highway_verify.gate.settings import Gate

    if "discount_bound" in options:
        with at("--discount-bound"):
            options["discount_bound"] = read_number(options["discount_bound"])
    if "valuations" in options:
        options["valuations"] = parse_valuations(options["valuations"])
    for key in options.keys() & {"failures", "replay", "export"}:
        options[key] = options[key].absolute()
    if "function" not in options:
        if clash := sorted(options.keys() & {"topology", "bound", "baseline", "replay", "export"}):
            raise InputError(f"--{clash[0]} needs a FILE.py:FUNCTION to gate")
        return configured_gates(Path.cwd(), options)
    for key in ("topology", "bound"):
        if key not in options:
            raise InputError(f"gating {options['function']} needs --{key}")
    gate = Gate(**options)
    if gate.export:
        from highway_verify.audit.export import require_exportable

        require_exportable(gate.export)
    return [gate]


def _run(gate: "Gate") -> "GateResult":
    from highway_verify.gate.run import run_gate
    from highway_verify.report.gate.proof import prover
    from highway_verify.report.progress import showing_progress

    if gate.replay is not None:
        return run_gate(gate)
    start = monotonic()
    with showing_progress(console(stderr=True), "gate") as show:

        def progress(done: int, total: int) -> None:
            if monotonic() > start + _QUIET_SECONDS:
                show(done, total)

        show(0, 1)
        return run_gate(gate, progress, prover)
