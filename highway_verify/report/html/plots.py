"""Charts drawn two abreast as one SVG. Dashes and markers repeat what the colours say."""

from collections.abc import Sequence
from fractions import Fraction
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
from highway_verify.worst_case.any_size.valuations import thinned

# Inches.
_WIDTH, _PLOT_HEIGHT, _ABOVE, _BELOW, _KEY_LINE = 4.0, 2.4, 0.35, 0.5, 0.195
_COLUMNS = 2
# A multiple of every denominator at which a bound has a corner, or a plot an end.
_STEPS = 7200
_POINTS = 80
_LOG_SCALE_BELOW = Fraction(1, 10)
_PAPER_LOOKS = (("#0b4f8a", "solid"), ("#7a3e9d", "dashdot"), ("#666666", "solid"))
_AMENDMENT_LOOKS = (("#00795a", (0, (5, 2))), ("#9a6700", (0, (1, 1.2))))
_REFUTED_LOOK = ("#c0341d", "solid")
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "bounds", "font.size": 9}


def plot_svg(charts: Sequence[Chart], prefix: str) -> Markup:
    key = _KEY_LINE * max(len(chart.curves) + len(chart.worst) for chart in charts) + 0.1
    row, rows = _ABOVE + _PLOT_HEIGHT + _BELOW + key, ceil(len(charts) / _COLUMNS)
    width, height = _WIDTH * min(len(charts), _COLUMNS), row * rows
    svg = StringIO()
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure((width, height))
        for place, chart in enumerate(charts):
            left, bottom = _WIDTH * (place % _COLUMNS) + 0.6, _BELOW + key
            bottom += row * (rows - 1 - place // _COLUMNS)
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
    results = dict(chart.curves)
    for cases, marker in zip(chart.worst, "os", strict=False):
        colours: list[str] = []
        for curve in (curve for curve in cases.family.curves if curve in results):
            result = results[curve]
            refuted = result.verdict == "refuted"
            colour, dashes = _REFUTED_LOOK if refuted else next(looks[result.group])
            rs, values = _points(curve, panel.least_r)
            width = 2.2 if result.group == "amendment" else 1.4
            axes.plot(rs, values, c=colour, ls=dashes, lw=width, label=_label(curve, result))
            if not refuted and not colours and cases.ratios:
                _slack(axes, cases, rs, values, colour)
            colours += [] if refuted else [colour]
        _worst_cases(axes, cases, marker, next(iter(colours), INK), panel.ratios[1])
    for place, (name, r) in enumerate(chart.marks.items()):
        height, on_axes = 0.76 + 0.14 * place, axes.get_xaxis_transform()
        axes.axvline(r, ymax=height + 0.04, color=INK, linewidth=0.7, linestyle="dotted")
        label, at = f"{name} ≈ {r:.4f}", (r, height)
        axes.annotate(label, at, (-3, 0), on_axes, "offset points", ha="right", size=8)
    least = float(panel.least_r)
    if panel.least_r < _LOG_SCALE_BELOW:
        axes.set(xscale="log", xlim=(least / 1.12, 1.12))
        axes.xaxis.set_major_formatter("{x:g}")
    else:
        axes.set_xlim(least - (1 - least) / 40, 1 + (1 - least) / 40)
    axes.set_ylim(panel.ratios)
    axes.locator_params("y", nbins=6, integer=True)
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


def _points(curve: Curve, least_r: Fraction) -> tuple[list[float], list[float]]:
    l = curve.l or _STEPS
    ends = range(ceil(least_r * l), int(curve.up_to * l) + 1)
    chosen = sorted({*thinned(ends, _POINTS), *(s for s in (l // 2, 8 * l // 9) if s in ends)})
    return [s / l for s in chosen], [float(curve.value(s, l)) for s in chosen]


def _slack(axes: Axes, cases: WorstCases, rs: list[float], bound: list[float], colour: str) -> None:
    """Shade what lies between a bound and the worst cases that it is about."""
    below = [(s / cases.family.l, float(ratio)) for s, ratio in cases.ratios.items()]
    if rs[-1] == 1 and all(ratio < inf for _, ratio in below):
        outline = [*zip(rs, bound, strict=True), *reversed(below)]
        axes.fill(*zip(*outline, strict=True), color=colour, alpha=0.13, linewidth=0)


def _worst_cases(axes: Axes, cases: WorstCases, marker: str, colour: str, top: float) -> None:
    """A ratio beyond the axis is an arrowhead on its upper edge."""
    family = cases.family
    infinite = all(ratio == inf for ratio in cases.ratios.values())
    detail = "infinite" if infinite else f"\N{SCRIPT SMALL L} = {family.l}"
    size = f"{family.items} items" if family.items else "any size"
    label = f"worst case of {family.algorithm}: {size}, {detail}"
    for shape, beyond in ((f"{marker}-", False), ("^", True)):
        points = [
            (s / family.l, float(min(ratio, top)))
            for s, ratio in cases.ratios.items()
            if (ratio > top) == beyond
        ]
        if points:
            xs, ys = zip(*points, strict=True)
            face = "white" if marker == "s" else colour
            axes.plot(xs, ys, shape, c=colour, mfc=face, ms=4.5, lw=0.6, clip_on=False, label=label)
            label = ""
