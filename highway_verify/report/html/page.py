"""Fills the templates from a run. They escape everything but what is marked as markup."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

import matplotlib.style
from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.results import PAPER, PAPER_VERSION, Report, Result
from highway_verify.audit.versions import versions
from highway_verify.files.atomic import write_atomically
from highway_verify.report.audit.explanation import MEANINGS, NOTATION
from highway_verify.report.audit.formal import HOW_TO_READ, formal
from highway_verify.report.audit.table import HEADINGS
from highway_verify.report.counterexample import show_ratio
from highway_verify.report.html.charts import charts
from highway_verify.report.html.counterexamples import exhibits
from highway_verify.report.html.findings import findings, name_in_words
from highway_verify.report.html.graph import drawings
from highway_verify.report.html.panels import PANELS
from highway_verify.report.html.plots import plot_svg
from highway_verify.report.html.typeset import formula, notation


def write_page(path: Path, report: Report, targets: Sequence[str]) -> list[str]:
    """Returns what went wrong among the worst cases, which the audit itself does not compute.

    `targets` are the ids and files that were audited, for the command that repeats the run.
    """
    results = {result.claim.id: result for result in report.results}
    plotted = list(charts(PANELS, results))
    problems = list(dict.fromkeys(problem for chart in plotted for problem in chart.problems()))
    # A user's own Matplotlib settings must not change the page.
    with matplotlib.style.context("default"):
        page = _template(results).render(
            paper=PAPER,
            paper_version=PAPER_VERSION,
            symbols=NOTATION,
            headings=HEADINGS,
            findings=findings(results),
            formals={name: formal(result) for name, result in results.items()},
            how_to_read=HOW_TO_READ,
            drawings=drawings(results),
            plots=[(chart, plot_svg([chart], f"_plot{k}_")) for k, chart in enumerate(plotted)],
            plot_problems=problems,
            seconds=report.seconds,
            versions=versions(),
            audit_command=shlex.join(["highway-verify", "audit", *targets]),
            file_name=shlex.quote(path.name),
        )
    write_atomically(path, page)
    return problems


def _template(results: Mapping[str, Result]) -> Template:
    environment = Environment(
        loader=PackageLoader("highway_verify.report.html", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "formula": formula,
        "notation": notation,
        "in_words": name_in_words,
        "ratio": show_ratio,
        "exhibits": exhibits,
    }
    environment.tests["built_in"] = lambda claim: isinstance(claim, PaperClaim)
    environment.globals |= {"results": results, "meanings": MEANINGS}
    return environment.get_template("page.html.j2")
