"""Charts drawn side by side as one SVG. Dashes and markers repeat what the colours say."""

from collections.abc import Sequence
from io import StringIO
from math import ceil, inf

import matplotlib.style
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from highway_verify.audit.results import Result
from highway_verify.report.html.charts import Chart, WorstCases
from highway_verify.report.html.inline_svg import inline_svg
from highway_verify.report.html.panels import Curve
from highway_verify.report.pictures.payers import INK

# Inches.
_WIDTH, _PLOT_HEIGHT, _ABOVE, _BELOW, _KEY_LINE = 4.0, 2.4, 0.35, 0.5, 0.195
# A multiple of 2, 8 and 9, so that every corner of a bound is among the points.
_STEPS = 144
_PAPER_LOOKS = (("#0b4f8a", "solid"), ("#7a3e9d", "dashdot"), ("#666666", "solid"))
_AMENDMENT_LOOKS = (("#00795a", (0, (5, 2))), ("#9a6700", (0, (1, 1.2))))
_REFUTED_LOOK = ("#c0341d", "solid")
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "bounds", "font.size": 9}


def plot_svg(charts: Sequence[Chart], prefix: str) -> Markup:
    key = _KEY_LINE * max(len(chart.curves) + len(chart.worst) for chart in charts) + 0.1
    width, height = _WIDTH * len(charts), _ABOVE + _PLOT_HEIGHT + _BELOW + key
    svg = StringIO()
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure((width, height))
        for place, chart in enumerate(charts):
            left, bottom = _WIDTH * place + 0.6, _BELOW + key
            box = left / width, bottom / height, (_WIDTH - 0.8) / width, _PLOT_HEIGHT / height
            _draw(figure.add_axes(box), chart)
        figure.savefig(
            svg, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    return inline_svg(svg.getvalue(), prefix, " ".join(map(_description, charts)))


def _description(chart: Chart) -> str:
    curves = "; ".join(_label(*pair) for pair in chart.curves)
    return f"{chart.panel.title}. Bounds and worst cases against r. {curves}."


def _label(curve: Curve, result: Result) -> str:
    doubt = "" if result.standing == "pass" else " (!)"
    bound = curve.label.replace(" - ", " \N{MINUS SIGN} ")
    return f"{curve.claim}, {result.verdict}{doubt}: {bound}"


def _draw(axes: Axes, chart: Chart) -> None:
    panel = chart.panel
    looks = {"paper": iter(_PAPER_LOOKS), "amendment": iter(_AMENDMENT_LOOKS)}
    for place, (curve, result) in enumerate(chart.curves):
        colour, dashes = _REFUTED_LOOK if result.verdict == "refuted" else next(looks[result.group])
        # The curves beside the first make it up piece by piece, so it is a band behind them.
        band = place == 0 and len(chart.curves) > 1 and bool(panel.beside)
        l = curve.l or _STEPS
        points = range(ceil(panel.least_r * l), int(curve.up_to * l) + 1)
        axes.plot(
            [s / l for s in points],
            [float(curve.value(s, l)) for s in points],
            color="#b9d5ee" if band and result.verdict != "refuted" else colour,
            linestyle=dashes,
            linewidth=7 if band else 2.4 if result.group == "amendment" else 1.4,
            label=_label(curve, result),
        )
    for cases, marker in zip(chart.worst, "os", strict=False):
        _worst_cases(axes, cases, marker, panel.ratios[1])
    for name, r in chart.marks.items():
        axes.axvline(r, color=INK, linewidth=0.7, linestyle="dotted")
        axes.text(r + 0.01, 0.93, f"{name} ≈ {r:.4f}", transform=axes.get_xaxis_transform(), size=8)
    margin = float(1 - panel.least_r) / 40
    axes.set(xlim=(float(panel.least_r) - margin, 1 + margin), ylim=panel.ratios)
    axes.set(xlabel="r, the least valuation over the greatest", ylabel="optimum / expected profit")
    axes.set_title(panel.title, loc="left", weight="bold", size=10, pad=9)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(
        loc="upper left",
        bbox_to_anchor=(-0.16, -_BELOW / _PLOT_HEIGHT),
        borderaxespad=0,
        frameon=False,
        handlelength=2.4,
        fontsize=8.5,
    )


def _worst_cases(axes: Axes, cases: WorstCases, marker: str, top: float) -> None:
    """A ratio beyond the axis is an arrowhead on its upper edge."""
    family = cases.family
    if not cases.ratios:
        return
    infinite = all(ratio == inf for ratio in cases.ratios.values())
    detail = "infinite" if infinite else f"\N{SCRIPT SMALL L} = {family.l}"
    label = f"worst case of {family.algorithm}: {family.items} items, {detail}"
    for shape, beyond in ((marker, False), ("^", True)):
        points = [
            (s / family.l, float(min(ratio, top)))
            for s, ratio in cases.ratios.items()
            if (ratio > top) == beyond
        ]
        if points:
            xs, ys = zip(*points, strict=True)
            face = "white" if marker == "s" else INK
            axes.plot(xs, ys, shape, color=INK, mfc=face, ms=4.5, clip_on=False, label=label)
            label = ""
