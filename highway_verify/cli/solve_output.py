"""What `solve` prints and the files that it writes."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from highway_verify.cli.output import Exit, console, print_json

if TYPE_CHECKING:
    from highway_verify.report.solve.priced import Answer


def check_outputs(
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


def present(answer: "Answer", as_json: bool, plot: Path | None) -> None:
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
        write_plot(plot, answer.instance, answer.priced.prices, answer.model, title, answer.places)


def save_certificate(path: Path, proof: dict[str, Any] | None, answer: "Answer") -> None:
    from highway_verify.files.atomic import write_atomically

    if proof is None:
        unattained = answer.best is not None and answer.best.attained is False
        reason = "no prices are optimal" if unattained else "the search stopped early"
        print(f"{path} was not written, since {reason}.", file=sys.stderr)
        raise typer.Exit(Exit.UNDECIDED)
    write_atomically(path, json.dumps(proof, indent=1) + "\n")
