"""Audits the claims that docs/bounds.svg shows, and draws it again: python docs/draw_bounds.py"""

import sys
from pathlib import Path

from highway_verify.proofs.index import audit_claims
from highway_verify.report.html.charts import charts
from highway_verify.report.html.panels import SUMMARY
from highway_verify.report.html.plots import plot_svg

if __name__ == "__main__":
    report = audit_claims([curve.claim for panel in SUMMARY for curve in panel.curves])
    drawn = list(charts(SUMMARY, {result.claim.id: result for result in report.results}))
    if report.exit_code() or any(list(chart.problems()) for chart in drawn):
        sys.exit("The audit did not go as expected. For the cause, run: make audit")
    Path(__file__).with_name("bounds.svg").write_text(f"{plot_svg(drawn, '')}\n", encoding="utf-8")
