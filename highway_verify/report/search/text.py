"""The outcome of a search, in the terminal."""

from rich.console import Console
from rich.text import Text

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.model.pricing import PriceModel
from highway_verify.report.counterexample import render_counterexample, render_instance, show_ratio
from highway_verify.search.outcome import Outcome

_STYLES = {"refuted": "red", "bounded": "green", "tested": "green", "unknown": "yellow"}


def titled(algorithm: Algorithm) -> str:
    return algorithm.name + (f" ({algorithm.reading})" if algorithm.reading else "")


def print_verdict(verdict: str, claim: str, console: Console) -> None:
    console.print(Text.assemble((verdict, f"bold {_STYLES[verdict]}"), f": {claim}"))


def print_outcome(
    outcome: Outcome, algorithm: Algorithm, bound: str, model: PriceModel, console: Console
) -> None:
    claim = f"Opt/E <= {bound} for {titled(algorithm)} in the {model.name} model"
    print_verdict(outcome.verdict, claim, console)
    console.print(outcome.coverage)
    if outcome.counterexample:
        console.print()
        console.print(render_counterexample(outcome.counterexample))
    elif outcome.worst_instance and outcome.worst_ratio is not None:
        console.print(f"\nThe worst ratio met is {show_ratio(outcome.worst_ratio)}.")
        console.print(render_instance(outcome.worst_instance))
    for note in outcome.notes:
        console.print(f"\n{note}")
