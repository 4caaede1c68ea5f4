"""Mathematics for the page: LaTeX as outlines, and the notation within our own sentences."""

import re

from markupsafe import Markup, escape
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Bbox
from numpy import asarray

_EM = 200
_LETTERS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}
# A narrow screen may break a formula after a wide space or an implication.
_BREAKS = re.compile(r"\\quad|(?<=\\Rightarrow)\\ ")
_OPERATOR = re.compile(r"\\(?:sum|max)(?:[_^](?:\w|\{[^{}]*\}))+")
_SUBSCRIPT = re.compile(r"\b([A-Za-z]|tau|Opt)_(?:\(([^()]+)\)|([A-Za-z0-9]+))")
_SUPERSCRIPT = re.compile(r"\^([a-z0-9]+)")
_SIGNS = {
    r"`([^`]+)`": r"<code>\1</code>",
    r"&lt;=": "≤",
    r"&gt;=": "≥",
    r"-&gt;": "→",
    r"(?<= )-(?= )|(?<=[ (])-(?=\d)": "\N{MINUS SIGN}",
    r"(?<=\d)\*(?=[(r])": "",
    r"\*": "·",
    r"\bsqrt\(e\)": "√e",
    r"\bln\(r\)": "ln r",
    r"(?<=\bln) | (?=[=≤≥\N{MINUS SIGN}] )|(?<= [=≤≥\N{MINUS SIGN}]) ": "\N{NO-BREAK SPACE}",
    r"\balpha\b": "\N{GREEK SMALL LETTER ALPHA}",
    r"\bsigma\b": "\N{GREEK SMALL LETTER SIGMA}",
    r"\btau\b": "τ",
    r"(?<![A-Za-z_-])l(?![\w-])": "\N{SCRIPT SMALL L}",
}


def notation(text: str) -> Markup:
    """One of our sentences, written for a terminal, with its signs and indices set properly."""
    html = _SUBSCRIPT.sub(lambda m: f"{m[1]}<sub>{m[2] or m[3]}</sub>", str(escape(text)))
    html = _SUPERSCRIPT.sub(r"<sup>\1</sup>", html)
    for pattern, sign in _SIGNS.items():
        html = re.sub(pattern, sign, html)
    return Markup(html)


def formula(latex: str) -> Markup:
    """Outlines need no font on the reader's machine. What cannot be set is shown as its source."""
    try:
        return Markup(" ").join([_outline(part.strip()) for part in _BREAKS.split(latex)])
    except ValueError:
        return Markup("<code>{}</code>").format(latex)


def _outline(latex: str) -> Markup:
    # Unlike TeX, mathtext must be told to set fractions at full size and to space operators.
    displayed = _OPERATOR.sub(r"\\,\g<0>\\,", latex.replace(r"\frac", r"\dfrac"))
    path = TextPath((0, 0), f"${displayed}$", _EM, FontProperties(math_fontfamily="cm"))
    steps = (
        _LETTERS[code] + " ".join(f"{x:.0f} {-y:.0f}" for x, y in points.reshape(-1, 2))
        for points, code in path.iter_segments(simplify=False)
        if code in _LETTERS
    )
    box = Bbox.null()
    box.update_from_data_xy(asarray(path.vertices)[path.codes != Path.CLOSEPOLY])
    box = box.padded(_EM / 20)
    return Markup(
        '<svg role="img" aria-label="{}" viewBox="{:.0f} {:.0f} {:.0f} {:.0f}" '
        'style="width:{:.2f}em;vertical-align:{:.2f}em"><path d="{}"/></svg>'
    ).format(
        latex, box.x0, -box.y1, box.width, box.height, box.width / _EM, box.y0 / _EM, "".join(steps)
    )
