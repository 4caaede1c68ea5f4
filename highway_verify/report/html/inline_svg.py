"""Matplotlib's SVG, made small and fit to stand in a page beside other pictures."""

import re

from markupsafe import Markup

_FONTS = "font-family: 'DejaVu Sans', Verdana, sans-serif"


def inline_svg(svg: str, prefix: str, description: str) -> Markup:
    """`prefix` keeps this picture's ids apart from those of any other."""
    svg = svg[svg.index("<svg") :].removeprefix("<svg")
    for pattern, replacement in (
        (r'<style.*?</style>|(?<=<g) id="[^"]*"', ""),
        (r'( id="|href="#|url\(#)', rf"\g<1>{prefix}"),
        (r'font-family: [^;"]*', _FONTS),
        (r"<[^>]*>", lambda tag: re.sub(r"(\.\d\d)\d+", r"\1", tag[0]) if _drawn(tag) else tag[0]),
        (r"\s+", " "),
        (r"> <", "><"),
    ):
        svg = re.sub(pattern, replacement, svg, flags=re.DOTALL)
    return Markup('<svg role="img" aria-label="{}"').format(description) + Markup(svg.rstrip())


def _drawn(tag: re.Match[str]) -> bool:
    """Coordinates are in points, so two decimals are plenty. A scale would need more."""
    return "scale(" not in tag[0]
