"""The search engines as checks of a claim."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from inspect import unwrap
from itertools import chain
from pathlib import Path

from highway_verify.algorithms.catalogue import Algorithm, algorithm_named
from highway_verify.audit.claim import Check
from highway_verify.audit.evidence import Evidence, Method, Status, Witness
from highway_verify.bounds.bound import parse_bound
from highway_verify.model.errors import InputError
from highway_verify.model.instance import TOPOLOGIES, Instance, Topology
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.search.fuzz.engine import fuzz
from highway_verify.search.outcome import Outcome
from highway_verify.search.sweep.engine import sweep
from highway_verify.search.z3.engine import z3_search
from highway_verify.spaces.space import Space
from highway_verify.steps.assumptions import Pricing, assumed_topology, assumes_single_valuation

# Far above any search of the audit, so that a slow machine reaches the same verdicts.
_SECONDS = 600.0


def as_algorithm(algorithm: str | Pricing, topology: Topology | None = None) -> Algorithm:
    """A built-in algorithm by its name, or a function, named by its file as a user's is."""
    if not callable(algorithm):
        return algorithm_named(algorithm)
    inner = unwrap(getattr(algorithm, "func", algorithm))
    file = Path(getattr(getattr(inner, "__code__", None), "co_filename", "claims.py")).name
    name = f"{file}:{getattr(inner, '__name__', 'function')}"
    if (topology := topology or assumed_topology(algorithm)) not in TOPOLOGIES:
        raise InputError(f'{name} needs @assumes, or topology="line", "cycle" or "tree"')
    return Algorithm(
        name, topology, algorithm, single_valuation=assumes_single_valuation(algorithm)
    )


def _check(method: Method, algorithm: Algorithm, against: str, run: Callable[[], Outcome]) -> Check:
    subject = algorithm.name + (f" (reading {algorithm.reading})" if algorithm.reading else "")

    def evidence() -> Evidence:
        outcome = run()
        if "because it was interrupted" in outcome.coverage:
            raise KeyboardInterrupt  # An engine stops only itself, and the whole audit must stop.
        return Evidence(
            method,
            "search",
            outcome.verdict,
            f"{subject} against {against}: {outcome.coverage}",
            on_model=method == "z3" and outcome.counterexample is None,
            worst_ratio=outcome.worst_ratio,
            counterexample=outcome.counterexample,
        )

    return Check(method, "search", evidence)


def solver_search(
    algorithm: Algorithm, bound: str, space: Space, model: PriceModel = COUPON
) -> Check:
    """Z3 chooses the customers and the better prices."""
    parsed = parse_bound(bound)
    return _check(
        "z3",
        algorithm,
        bound if model == COUPON else f"{bound} in the {model.name} model",
        lambda: z3_search(algorithm, parsed, space, model, time_limit=_SECONDS),
    )


def swept(algorithm: Algorithm, bound: str, space: Space) -> Check:
    """The real function on every instance of the space, and on every random choice."""
    parsed = parse_bound(bound)
    return _check(
        "exhaustive", algorithm, bound, lambda: sweep(algorithm, parsed, space, enumerated=True)
    )


def fuzzed(algorithm: Algorithm, bound: str, space: Space, cases: int = 40) -> Check:
    """The real function's exact expectation against the optimum, on generated instances."""
    parsed = parse_bound(bound)
    return _check(
        "hypothesis",
        algorithm,
        bound,
        lambda: fuzz(algorithm, parsed, space, enumerated=True, cases=cases),
    )


def expecting(status: Status, check: Check) -> Check:
    return replace(check, expected=status)


def every_instance(
    subject: str, space: Space, violations: Callable[[Instance], Iterable[Witness]]
) -> Check:
    """Look for a witness on each instance of a space, smallest first."""

    def evidence() -> Evidence:
        if witness := next(chain.from_iterable(map(violations, space)), None):
            summary = f"{subject}: a sweep found a counterexample among {space.describe()}."
            return Evidence("exhaustive", "search", "refuted", summary, counterexample=witness)
        summary = f"{subject}: no counterexample among all {space.size:,} {space.describe()}."
        return Evidence("exhaustive", "search", "bounded", summary)

    return Check("exhaustive", "search", evidence)


def shown_by(fact: str, space: Space, shows: Callable[[Instance], bool]) -> Check:
    """Passes if some instance of the space shows the fact."""

    def evidence() -> Evidence:
        if example := next(filter(shows, space), None):
            rows = ", ".join(f"{c.first} to {c.last} at {c.valuation}" for c in example.customers)
            summary = f"{fact}, as on the {example.topology} with the customers {rows}."
            return Evidence("exhaustive", "algebra", "passed", summary)
        return Evidence("exhaustive", "algebra", "failed", f"No small instance shows this: {fact}.")

    return Check("exhaustive", "algebra", evidence)
