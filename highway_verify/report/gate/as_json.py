"""The result of a gate as JSON."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from highway_verify.gate.case import Case
from highway_verify.gate.loading import name_of
from highway_verify.gate.result import GateResult, gravest
from highway_verify.gate.sampled import MISS_RATE
from highway_verify.gate.saved import failure_to_json
from highway_verify.model.numbers import show
from highway_verify.model.plain_data import instance_to_json
from highway_verify.report.gate.proof import proof_to_json
from highway_verify.report.gate.replay import replay_command, short_path
from highway_verify.report.gate.returned import explanations, written
from highway_verify.search.outcome import ratio_to_json

_EARNS_LESS = "it earns less than the bound requires"


def gates_to_json(results: Sequence[GateResult]) -> dict[str, Any]:
    """Every gate under `gates`, beside the keys of the one that fared worst."""
    return {**gate_to_json(gravest(results)), "gates": [gate_to_json(r) for r in results]}


def gate_to_json(result: GateResult) -> dict[str, Any]:
    gate, worst = result.gate, result.worst
    return {
        "name": gate.title,
        "function": name_of(gate.function),
        "topology": gate.topology,
        "bound": gate.bound,
        "model": gate.model,
        "status": result.status,
        "verdict": result.verdict,
        **ratio_to_json("worst_ratio", result.worst_ratio),
        "worst_instance": None if result.refutation else worst and instance_to_json(worst.instance),
        "counterexample": _counterexample(result),
        "failure": _failure(result),
        "instances": len(result.all_cases),
        "stages": {stage: len(cases) for stage, cases in result.cases.items()},
        "swept": result.swept and result.swept.describe(),
        "saved_outside_family": result.saved_outside_family,
        "exact_cases": result.exact_cases,
        "sampled_cases": [_case(case) for case in result.sampled_cases],
        "undecided_cases": [_case(case) for case in result.undecided],
        "false_alarm_rate": gate.false_alarm_rate,
        "tolerance": gate.tolerance,
        "miss_rate": MISS_RATE,
        "seed": gate.seed,
        "baseline": _baseline(result),
        "large": _large(result),
        "any_size": _any_size(result),
        "proof": proof_to_json(result),
        "hash_seeds": list(result.hash_seeds),
        "budget": gate.budget,
        "cut_short": sorted(result.cut_short),
        "interrupted": result.interrupted,
        "save_error": result.save_error,
    }


def _large(result: GateResult) -> dict[str, Any] | None:
    if not (growth := result.growth):
        return None
    return {
        "instances": len(growth.cases),
        "reached": growth.reach,
        "stopped": growth.stops,
        "suspects": [_case(case) for case in growth.suspects],
    }


def _any_size(result: GateResult) -> dict[str, Any] | None:
    if not result.tried_any_size:
        return None
    return {"broken_beyond_limits": bool(result.beyond_limits)}


def _case(case: Case) -> dict[str, Any]:
    return {
        "instance": instance_to_json(case.instance),
        "better_prices": case.optimum and [show(price) for price in case.optimum.prices],
        "expected_profit": None if case.expected is None else str(case.expected),
        "estimate": case.estimate,
        "samples": case.samples,
        "why_sampled": case.why_sampled or None,
    }


def _counterexample(result: GateResult) -> dict[str, Any] | None:
    if found := result.counterexample or result.refutation:
        return found.to_json()
    if not result.failure or result.verdict != "refuted":
        return None
    if result.failure.fault:
        return _case(Case(result.failure.instance, "fail"))
    return failure_to_json(result.gate, result.failure) | _case(result.failure)


def _saved(result: GateResult, path: Path | None, with_baseline: bool) -> dict[str, Any]:
    return {
        "saved": path and short_path(path, Path.cwd()),
        "replay": path and replay_command(result.gate, path, with_baseline),
    }


def _failure(result: GateResult) -> dict[str, Any] | None:
    if found := result.refutation:
        return {
            "kind": "bound",
            "message": _EARNS_LESS,
            "instance": found.instance and instance_to_json(found.instance),
            "certain": True,
            "minimal": False,
            "prices": [],
            "notes": [],
            "saved": result.saved_failure and short_path(result.saved_failure, Path.cwd()),
            "replay": None,
        }
    if not (case := result.failure):
        return None
    return {
        "kind": case.failure_kind,
        "message": case.fault.message if case.fault else _EARNS_LESS,
        "instance": instance_to_json(case.instance),
        "certain": not case.samples,
        "minimal": result.is_minimal,
        "prices": [[written(result, p) for p in prices] for prices, _ in result.returned[:4]],
        "notes": list(explanations(result)),
        **_saved(result, result.saved_failure, with_baseline=False),
    }


def _baseline(result: GateResult) -> dict[str, Any] | None:
    comparison = result.comparison
    if not comparison or result.gate.baseline is None:
        return None
    regression = None
    if found := comparison.regression:
        as_number = float if found.samples else str
        regression = {
            "instance": instance_to_json(found.instance),
            "new_profit": as_number(found.new),
            "baseline_profit": as_number(found.old),
            "samples": found.samples,
            **_saved(result, result.saved_regression, with_baseline=True),
        }
    return {
        "function": name_of(result.gate.baseline),
        "exact": comparison.exact,
        "sampled": comparison.sampled,
        "skipped": comparison.skipped,
        "fault": comparison.fault,
        "regression": regression,
    }
